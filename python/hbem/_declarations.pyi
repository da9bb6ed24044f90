# The build writes this module from include/hbem.h.
from typing import Any

ffi: Any
