"""One `snnagent serve` process, and the exchange of lines with it."""

import json
import os
import subprocess
import tempfile
import threading
from collections.abc import Sequence
from typing import Any

from ._arguments import to_json
from ._program import AgentError, FilePath, explain, read_log, warn

CHUNK = 1 << 16
CLOSED = "the agent is closed"


class Server:
    def __init__(self, command: Sequence[FilePath]) -> None:
        # Unlike a pipe, a file never makes the program wait for a reader.
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        self._log_read = 0
        try:
            # In a session of its own, it outlives a Ctrl-C that the caller handles. If the caller dies, its input ends.
            pipe = subprocess.PIPE
            self._process = subprocess.Popen(
                command, bufsize=0, stdin=pipe, stdout=pipe, stderr=self._log, start_new_session=True
            )
        except OSError as error:
            self._log.close()
            raise AgentError(f"cannot start {command[0]}: {error.strerror}") from error
        self.pid = self._process.pid
        self._owner = os.getpid()
        self._turn, self._reaping = threading.Lock(), threading.RLock()
        self._interrupted = self._closing = False
        self._last_words: list[str] = []
        self._ending = ""  # how the process has ended

    def ask(self, request: dict[str, object]) -> dict[str, Any]:
        line = to_json(request).encode() + b"\n"
        if os.getpid() != self._owner:
            raise AgentError("the agent belongs to the process that started it; give each process its own")
        with self._turn:
            if self._interrupted:
                self._catch_up()
            self._interrupted = True  # it stays so if an exception, such as Ctrl-C, ends the exchange
            answer: dict[str, Any] = json.loads(self._exchange(line))
            self._interrupted = False
            with self._reaping:
                logged = self._new_warnings()
        warn([*answer.get("warnings", ()), *logged])
        if "error" in answer:
            raise AgentError(answer["error"])
        return answer

    def _catch_up(self) -> None:
        """Ends a half-written request, and skips all answers up to the refusal that quotes a made-up op."""
        mark = os.urandom(16).hex().encode()
        self._exchange(b'\n{"op":"%s"}\n' % mark, until=mark)

    def _exchange(self, request: bytes, until: bytes = b"") -> bytearray:
        requests, answers = self._process.stdin, self._process.stdout
        assert requests and answers
        answer = bytearray()
        try:
            while request:
                request = request[requests.write(request) :]
            while chunk := answers.read(CHUNK):
                answer += chunk
                if answer.endswith(b"\n") and until in answer:
                    return answer
        except BrokenPipeError:
            pass
        except (OSError, ValueError):
            if not self._ending:  # else the pipes are closed
                raise
        self._reap()
        raise AgentError(self._ending)

    def _new_warnings(self) -> list[str]:
        if self._ending or (size := os.fstat(self._log.fileno()).st_size) == self._log_read:
            return []
        lines, newline, _ = os.pread(self._log.fileno(), size - self._log_read, self._log_read).rpartition(b"\n")
        self._log_read += len(lines + newline)
        warned, others = read_log(lines.decode(errors="replace"))
        self._last_words += others
        return warned

    def _reap(self) -> None:
        with self._reaping:
            if self._ending:
                return
            status = self._process.wait()
            warned = self._new_warnings()
            self._ending = CLOSED if self._closing and status == 0 else explain(status, self._last_words)
            for file in (self._process.stdin, self._process.stdout, self._log):
                assert file
                file.close()
        warn(warned)

    def close(self) -> None:
        """Waits until the memory is saved, even in the middle of a request. An ending is reported only once."""
        if self._ending or os.getpid() != self._owner:
            return
        self._closing = True
        self._process.terminate()  # closing its input would not do, as a forked process may hold that open
        self._reap()
        if self._ending != CLOSED:
            raise AgentError(self._ending)
