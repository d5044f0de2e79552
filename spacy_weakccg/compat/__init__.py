"""What only an old pipeline or config needs. Nothing else imports it."""
