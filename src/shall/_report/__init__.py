"""The trace in; pages, tables and terminal text out."""
