"""Files and units in, validated and frozen SI objects out."""
