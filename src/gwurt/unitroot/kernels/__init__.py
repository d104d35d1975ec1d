"""The compiled arithmetic. Kernels trust their arguments; the modules above check them."""
