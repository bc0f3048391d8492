"""The paper's equations in dense float64 NumPy. The kernels are tested against these."""
