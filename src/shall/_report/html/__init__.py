"""The reports that open in a browser: each one file that fetches nothing."""
