"""Study files, and the plan of cases that one resolves to."""
