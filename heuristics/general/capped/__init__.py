"""The colony under a cap on the peak power. Its kernels are compiled only where there is one."""
