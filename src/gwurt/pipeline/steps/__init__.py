"""One function for each rule. Each module imports only what its job needs, as jobs start often."""
