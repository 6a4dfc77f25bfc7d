"""Questions to the warehouse. Nothing here writes."""
