"""What `shall.plugin` does inside pytest."""
