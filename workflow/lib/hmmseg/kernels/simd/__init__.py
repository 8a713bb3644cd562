"""Vector types, the compiler and threads: what every kernel is built with."""
