"""From a study to its result folder: the steps that the Snakefile runs, and the run as a whole."""
