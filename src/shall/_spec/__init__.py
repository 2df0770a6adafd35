"""Files in; frozen requirements, designs and quantities out, each with its file and line."""
