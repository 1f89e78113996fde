"""Fields to local and summary tables."""
