"""Tables, graphs of transitions and special functions, for both engines."""
