"""From results to tables, figures, map and page. Computes no statistics."""
