"""Usage: solve_in_python.py JSON

Does with the package what `hbem solve` does, for these keywords of `solve` and `far_field`.
"""
import json
import sys
import time

solve_keywords, angles = json.loads(sys.argv[1])
start = time.perf_counter()
import hbem  # noqa: E402
imported = time.perf_counter()
solution = hbem.solve(**solve_keywords)
far_field = solution.far_field(**angles).ravel()
sections = solution.scattering_cross_section, solution.extinction_cross_section
del solution
print(json.dumps({"seconds": time.perf_counter() - imported, "import": imported - start,
                  "far_field": [[value.real, value.imag] for value in far_field]}))
