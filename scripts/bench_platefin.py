"""Time the 3,750 designs of cases/models/plate-fin-designs.yaml, with the property tables cached."""

import time

from rxpost.files import shipped
from rxpost.models.run import check_model, solve


def main() -> None:
    """Print the wall and CPU time of three runs, after one that builds the tables."""
    (case,) = check_model(shipped("cases") / "models" / "plate-fin-designs.yaml")
    solve(case.spec)
    for _ in range(3):
        wall, cpu = time.perf_counter(), time.process_time()
        result = solve(case.spec)
        wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
        print(f"{result.summary['designs']} designs: {wall:.2f} s wall, {cpu:.2f} s CPU")


if __name__ == "__main__":
    main()
