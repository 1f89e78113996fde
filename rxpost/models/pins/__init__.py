"""Micro-pin receivers: one array, a module with its headers, a whole tower, and test reduction."""
