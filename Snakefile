"""study.yaml → meshes → solved cases → tables → calibration → report.

    snakemake --cores 2 --configfile cases/quickstart.yaml

Outputs are small marker files. Snakemake deletes the outputs of a failed job, and a case's checkpoints
must survive that. A marker's name holds a digest of the inputs, so no file's age decides anything.
"""

from rxpost.study.layout import CASE, CASE_DONE, LOG, MESH, MESH_DONE, STEP_DONE
from rxpost.workflow.graph import attach

graph = attach(workflow, config)


workdir: graph.folder


wildcard_constraints:
    case=r"[^/]+",


localrules:
    tables,
    calibrate,
    report,


rule all:
    input:
        cases=graph.markers,
        steps=graph.done("tables", "calibrate", "report"),


rule mesh:
    output:
        done=touch(f"{MESH}/{MESH_DONE}"),
    log:
        LOG.format(step="mesh-{mesh}"),
    resources:
        mem_mb=graph.memory,
        runtime=graph.runtime,
    run:
        graph.run(log, "mesh", graph.case(wildcards).name)


rule solve:
    input:
        mesh=ancient(graph.mesh_of),
        start=ancient(graph.start_of),
    output:
        done=touch(f"{CASE}/{CASE_DONE}"),
    log:
        LOG.format(step="solve-{case}-{key}"),
    threads: graph.ranks
    resources:
        mem_mb=graph.memory,
        runtime=graph.runtime,
        mpi=graph.mpi,
        tasks=graph.ranks,
        cpus_per_task=1,
    run:
        graph.solve(log, wildcards, threads)


rule tables:
    input:
        cases=graph.markers,
    output:
        done=touch(STEP_DONE.format(step="tables")),
    log:
        LOG.format(step="tables"),
    run:
        graph.run(log, "tables")


rule calibrate:
    input:
        tables=graph.done("tables"),
    output:
        done=touch(STEP_DONE.format(step="calibrate")),
    log:
        LOG.format(step="calibrate"),
    run:
        graph.run(log, "calibrate")


rule report:
    input:
        tables=graph.done("tables", "calibrate"),
    output:
        done=touch(STEP_DONE.format(step="report")),
    log:
        LOG.format(step="report"),
    run:
        graph.run(log, "report")


onsuccess:
    graph.close()


onerror:
    graph.close()
