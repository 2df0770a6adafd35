"""From the rows of another tool's file to a project's requirement files."""
