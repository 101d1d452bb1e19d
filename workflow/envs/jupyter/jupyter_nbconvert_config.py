"""Over TCP, two kernels that start together can pick the same port, so ours use local sockets."""

import atexit
import tempfile

# A socket's path may have only about a hundred bytes, and clusters set TMPDIR deep.
folder = tempfile.TemporaryDirectory(dir="/tmp" if len(tempfile.gettempdirb()) > 70 else None)
atexit.register(folder.cleanup)
c.KernelManager.transport, c.KernelManager.ip = "ipc", f"{folder.name}/kernel"  # noqa: F821
