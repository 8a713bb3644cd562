"""What only the workflow needs. The command and the rest of the library do without it."""
