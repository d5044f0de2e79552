"""What is wrong or thin in the data, found without training."""
