"""Sockets, clients and the kernel's life, on loopback and ipc."""

import json
import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path

import pytest
import zmq
from jupyter_client.connect import write_connection_file
from jupyter_client.manager import KernelManager
from jupyter_client.session import Session

from .client import TIMEOUT, Client, answer, running, wait_until

Connect = Callable[..., "zmq.Socket[bytes]"]


@pytest.fixture
def connect(kernel: Client) -> Iterator[Connect]:
    """Open bare ZeroMQ sockets to the kernel's channels."""
    context = zmq.Context()
    sockets = []

    def open_socket(kind: int, channel: str, **options: int) -> "zmq.Socket[bytes]":
        opened = context.socket(kind)
        sockets.append(opened)
        for name, value in {"rcvtimeo": TIMEOUT * 1000, **options}.items():
            setattr(opened, name, value)
        opened.connect(f"tcp://127.0.0.1:{getattr(kernel.manager, channel + '_port')}")
        return opened

    yield open_socket
    context.destroy(linger=0)


def frames(session: Session, code: str) -> list[bytes]:
    return list(session.serialize(session.msg("execute_request", {"code": code})))


def test_the_heartbeat_answers_while_a_cell_runs(kernel: Client, connect: Connect) -> None:
    request = kernel.start("time.Sleep(time.Hour)")
    heart = connect(zmq.REQ, "hb")
    heart.send(b"ping")
    assert heart.recv() == b"ping"
    kernel.manager.interrupt_kernel()
    kernel.outcome(request)


def test_bad_messages_are_dropped(kernel: Client, connect: Connect) -> None:
    kernel.run("runs := 0")
    session = Session(key=kernel.manager.session.key)
    good, altered = frames(session, "runs += 1"), frames(session, "runs += 0")
    altered[-1] = altered[-1].replace(b"0", b"10")
    not_json = [b"{", b"{}", b"{}", b'{"code": "runs += 10"}']
    shell = connect(zmq.DEALER, "shell")
    for message in [
        frames(Session(key=b"another key"), "runs += 10"),
        frames(Session(key=b""), "runs += 10"),
        altered,
        frames(session, "runs += 10")[1:],
        frames(session, "runs += 10")[:-1],
        [b"<IDS|MSG>", session.sign(not_json), *not_json],
        [b""],
        good,
        good,
        frames(session, "runs += 0"),
    ]:
        shell.send_multipart(message)
    for _ in range(2):
        assert json.loads(shell.recv_multipart()[-1])["status"] == "ok"
    assert kernel.text("runs") == "1"


@pytest.mark.parametrize(
    ("kind", "content"), [("execute_request", {"code": 5}), ("dance_request", {})]
)
def test_a_request_that_makes_no_sense_gets_an_error(
    kernel: Client, kind: str, content: dict[str, int]
) -> None:
    message = kernel.raw.session.msg(kind, content)
    kernel.raw.shell_channel.send(message)
    assert kind in kernel.outcome(message["msg_id"]).reply["evalue"]


def test_a_clients_comm_is_declined(kernel: Client) -> None:
    assert kernel.reply(kernel.raw.comm_info())["comms"] == {}
    message = kernel.raw.session.msg("comm_open", {"comm_id": "c", "target_name": "t", "data": {}})
    kernel.raw.shell_channel.send(message)
    assert kernel.published(message["msg_id"], until="comm_close")[-1]["content"]["comm_id"] == "c"


def test_a_second_client_shares_values_and_output(kernel: Client) -> None:
    address = ("127.0.0.1", kernel.manager.shell_port)
    with socket.create_connection(address), socket.create_connection(address) as confused:
        confused.sendall(b"GET / HTTP/1.1\r\n" * 10)
        second = Client(kernel.manager)
    request = second.raw.execute('var shared string\nfmt.Scanln(&shared)\nfmt.Print("seen")')
    answer(second.raw.get_stdin_msg, request)
    second.raw.input("from the second")
    assert second.outcome(request).stream() == "seen"
    assert kernel.published(request, until="stream")[-1]["content"]["text"] == "seen"
    assert not kernel.raw.stdin_channel.msg_ready()
    assert kernel.text("shared") == "from"
    second.raw.stop_channels()


def test_a_client_may_leave_before_its_reply(kernel: Client) -> None:
    second = Client(kernel.manager)
    second.start("time.Sleep(200 * time.Millisecond)\nleft := true")
    second.raw.stop_channels()
    assert kernel.text("left") == "true"


def test_a_stalled_subscriber_holds_up_nobody(kernel: Client, connect: Connect) -> None:
    stalled = connect(zmq.SUB, "iopub", rcvhwm=1, rcvbuf=1024)
    stalled.subscribe(b"")
    wait_until(lambda: bool(kernel.run("1") and stalled.poll(10)))
    outcome = kernel.run('for range 20 { Display(display.HTML(strings.Repeat("x", 500000))) }')
    assert len(outcome.contents("display_data")) == 20


def test_restart_forgets_and_shutdown_is_clean(kernel_name: str) -> None:
    with running(KernelManager(kernel_name=kernel_name)) as kernel:
        kernel.run("before := 1")
        kernel.manager.restart_kernel()
        kernel.raw.wait_for_ready(TIMEOUT)
        outcome = kernel.run("before")
        assert "undefined: before" in outcome.error()
        assert outcome.reply["execution_count"] == 1

        kernel.start("for {}")
        request = kernel.raw.shutdown()
        reply = answer(kernel.raw.get_control_msg, request)
        assert reply["content"] == {"status": "ok", "restart": False}
        kernel.published(request)
        assert kernel.manager.provisioner.process.wait(TIMEOUT) == 0  # type: ignore[union-attr]


def test_ipc_also_after_a_crash(kernel_name: str) -> None:
    # Not tmp_path, which can be longer than a socket's name may be.
    with tempfile.TemporaryDirectory() as folder:
        manager = KernelManager(kernel_name=kernel_name, transport="ipc", ip=f"{folder}/k")
        with running(manager) as kernel:
            assert kernel.text("6 * 7") == "42"
            manager.provisioner.process.kill()  # type: ignore[union-attr]
            wait_until(lambda: not manager.is_alive())
            assert len(os.listdir(folder)) == 5
            again = subprocess.Popen(manager.format_kernel_cmd())
            try:
                kernel.raw.wait_for_ready(TIMEOUT)
                assert kernel.text("6 * 9") == "54"
            finally:
                again.terminate()
            assert again.wait(TIMEOUT) == 0
            assert os.listdir(folder) == []


PARENT = """
import os, subprocess, sys
subprocess.Popen(sys.argv[1:], env={**os.environ, "JPY_PARENT_PID": str(os.getpid())})
sys.stdin.read()
"""


def test_the_kernel_ends_with_its_parent(lrh: Path, tmp_path: Path) -> None:
    path, info = write_connection_file(str(tmp_path / "kernel.json"), ip="127.0.0.1", key=b"key")

    def listening() -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", info["hb_port"])) == 0

    command = [sys.executable, "-c", PARENT, str(lrh), "kernel", path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as parent:
        wait_until(listening)
        parent.kill()
        # The kernel has the other end of this pipe for as long as it lives.
        parent.communicate(timeout=TIMEOUT)
    assert not listening()


def test_curve_keys_are_refused_in_words(lrh: Path, tmp_path: Path) -> None:
    public, secret = zmq.curve_keypair()
    path, _ = write_connection_file(
        str(tmp_path / "kernel.json"),
        ip="127.0.0.1",
        curve_publickey=public,
        curve_secretkey=secret,
    )
    done = subprocess.run([lrh, "kernel", path], capture_output=True, text=True, timeout=TIMEOUT)
    assert done.returncode == 1
    assert "CurveZMQ" in done.stderr
    assert secret.decode() not in done.stderr
