"""What every model is made of: tables, texts as integers, kernels, threads and progress."""
