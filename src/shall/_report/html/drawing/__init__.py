"""The pictures, as SVG that needs no style sheet."""
