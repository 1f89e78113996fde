"""Where things are in a result folder. Light enough for the Snakefile to import."""

FORMAT_VERSION = 1

# Relative to the result folder
PRIVATE = ".rxpost"
PLAN = ".rxpost/plan.json"
JOB = ".rxpost/jobs/{case}.json"
STEP_DONE = ".rxpost/{step}.done"
LOG = ".rxpost/logs/{step}.log"
CALIBRATION_FAULT = ".rxpost/calibration-fault.txt"
MESH = "meshes/{mesh}"
CASE = "cases/{case}"
SUPERSEDED = "superseded"
SUMMARY, CHANNELS, GCI = "summary.csv", "channels.csv", "gci.csv"
PROVENANCE, CALIBRATION, PREDICTION = "provenance.json", "calibration.json", "prediction.csv"
REPORT, FIGURES, FIELDS = "report.html", "figures", "fields"

# Relative to a mesh's folder
MESH_DONE = "done"
MESH_FAULT = "fault.txt"

# Relative to a case's folder
STATE = "rxpost"
RESULT = "rxpost/result.json"
SOLVED_JOB = "rxpost/job.json"
CASE_DONE = "rxpost/{key}.done"
LOCAL = "local.csv"
