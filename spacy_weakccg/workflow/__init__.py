"""What the commands do: train, check, suggest, and start a project."""
