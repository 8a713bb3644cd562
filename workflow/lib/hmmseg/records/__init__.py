"""Records and features, and a module for each way of labelling them."""
