"""Evidence and the baseline in; the matrix, the changes and the gate's decision out."""
