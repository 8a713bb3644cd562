"""What only one file of rules needs, and a reader only beside that file."""
