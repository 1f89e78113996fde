"""Where things are in a result folder. Light enough for the Snakefile to import."""

FORMAT_VERSION = 1

# Relative to the result folder
PLAN = ".rxpost/plan.json"
JOB = ".rxpost/jobs/{case}.json"
MESH = "meshes/{mesh}"
CASE = "cases/{case}"
SUPERSEDED = "superseded"

# Relative to a mesh's folder
MESH_DONE = "done"
MESH_FAULT = "fault.txt"

# Relative to a case's folder
RESULT = "rxpost/result.json"
CASE_DONE = "rxpost/{key}.done"
