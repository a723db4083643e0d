"""From plain data to a Scene: checking each key, and wording the mistakes."""
