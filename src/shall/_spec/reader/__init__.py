"""From keys to meaning: names looked up, limits combined, inheritance merged in."""
