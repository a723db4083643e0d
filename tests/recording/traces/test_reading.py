import gzip
import io
import tracemalloc

import pytest
from hypothesis import given
from hypothesis import strategies as st

from tests.recording.traces.writing import Enum, Single, Writer, calls_in, number, packed, text
from viewer.recording.traces import limits
from viewer.recording.traces.limits import TraceError
from viewer.recording.traces.reading.calls import Address, Reader, StackFrame
from viewer.recording.traces.reading.compression import CutOff, pieces, unsnap
from viewer.recording.traces.reading.frames import Frames

HEADER = b"\x06\x06\x00"
ENTER_F = HEADER + b"\x00\x00\x00" + text("f") + b"\x01" + text("a")  # a call with one argument


def sample():
    writer = Writer().window()
    stack = [("./a.out", "display", "/home/a/main.c", 12)]
    writer.glLightfv(Enum(0x4000), Enum(0x1203), [Single(0.5), -1, 2.25, 0], stack=stack)
    writer.glVertexPointer(3, Enum(0x1406), 0, bytes(range(36)), fake=True)
    writer.wglChoosePixelFormat(
        1, [{"dwFlags": 1, "cDepthBits": 16, "cStencilBits": 0, "cAlphaBits": 0}]
    )
    return writer.square().swap().square().swap()


def frames_of(writer):
    found = []
    frames = Frames(found.append)
    for call in calls_in(writer.data()):
        frames.add(call)
    frames.rest()
    return found


def names(frame):
    return [call.name[2:] for call in frame.calls]


@pytest.mark.parametrize(
    ("block", "expected"),
    [
        (b"\x07\x08xab\x01\x02", b"xababab"),  # the example in Snappy's format_description.txt
        (b"\x05\x00a\x0e\x01\x00", b"aaaaa"),  # a distance in two bytes
        (b"\x04\x04ab\x07\x02\x00\x00\x00", b"abab"),  # in four
        (b"\x3d\xf0\x3c" + b"z" * 61, b"z" * 61),  # a length in a byte of its own
        (b"\x00", b""),
    ],
)
def test_snappy_blocks(block, expected):
    assert unsnap(block) == (expected, True)


@pytest.mark.parametrize("pack", [packed, lambda stream: packed(stream, 3), gzip.compress])
def test_values_come_back_however_the_file_is_packed(pack):
    light, pointer, choice = list(calls_in(pack(bytes(sample().stream))))[4:7]
    assert (light.number, light.name) == (4, "glLightfv")
    assert light.args == [0x4000, 0x1203, [0.5, -1, 2.25, 0]]
    assert light.stack == (StackFrame("./a.out", "display", "/home/a/main.c", 12),)
    assert (pointer.args[3], pointer.is_fake, light.is_fake) == (bytes(range(36)), True, False)
    assert choice.args[1][0]["cDepthBits"] == 16


def test_an_address_is_not_taken_for_data():
    (call,) = calls_in(Writer().glBitmap(Address(0xDEADBEEF)).data())
    assert type(call.args[0]) is Address


@pytest.mark.parametrize("pack", [packed, lambda stream: gzip.compress(stream, 0)])
def test_a_trace_cut_anywhere_gives_the_calls_before_the_cut(pack):
    data = pack(bytes(sample().stream))
    whole, counts = list(calls_in(data)), []
    for length in range(2, len(data)):
        calls = []
        with pytest.raises(CutOff):
            calls.extend(calls_in(data[:length]))
        assert calls == whole[: len(calls)]
        counts.append(len(calls))
    assert set(counts) >= set(range(len(whole)))


def test_only_the_pieces_that_are_needed_are_read():
    writer = sample()
    for _ in range(200):
        writer.glBufferData(0, 0, bytes(2**16), 0)
    file = io.BytesIO(writer.data())
    assert next(iter(Reader(pieces(file.read)))).name == "glXChooseFBConfig"
    assert file.tell() < 2**17


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "is empty"),
        (b"#include <GL/glut.h>", "is not a trace"),
        (b"\x80\x04\x95cos\nsystem\n", "is not a trace"),  # a pickle
        (b"at\xff\xff\xff\x7f", "the limit is"),
        (b"at\x05\x00\x00\x00\xff\xff\xff\xff\x0f", "the limit is"),
        (b"at\x03\x00\x00\x00\x04\x01\x09", "before its start"),
        (b"at\x03\x00\x00\x00\x09\x00a", "stated size"),
        (b"\x1f\x8bnonsense, at some length", "does not unpack"),
        (packed(b"\x07\x07\x00"), "version 7"),
        (packed(b"\x02"), "version 2"),
        (packed(HEADER + b"\x09"), "something unknown"),
        (packed(HEADER + b"\x01\x05\x00"), "never began"),
        (packed(HEADER + b"\x00" + b"\xff" * 20), "no end"),
        (packed(HEADER + b"\x00\x00\x00" + text("gl\x1b[2J")), "no name"),
        (packed(ENTER_F + b"\x01\x07\x00"), "too many arguments"),
        (packed(ENTER_F + b"\x01\x00\x63"), "no known kind"),
        (packed(ENTER_F + b"\x01\x00" + b"\x0b\x01" * 5000), "within each other"),
        (packed(ENTER_F + b"\x01\x00" + b"\x0e" * 5000), "within each other"),
        (packed(ENTER_F + b"\x01\x00\x0b" + number(2**40)), "the limit is"),
        (packed(ENTER_F + b"\x01\x00\x08" + number(2**40)), "the limit is"),
        (packed(ENTER_F + b"\x01\x00\x07" + number(2**40)), "the limit is"),
        (packed(ENTER_F + b"\x04" + number(2**40)), "the limit is"),
        (packed(ENTER_F + b"\x00" + b"\x00\x00\x00\x00" * 100), "never end"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_files_are_refused_before_memory_is_taken(data, message):
    tracemalloc.start()
    try:
        with pytest.raises(TraceError, match=message):
            list(calls_in(data))
        assert tracemalloc.get_traced_memory()[1] < 2**20
    finally:
        tracemalloc.stop()


def changed(data, changes):
    data = bytearray(data)
    for at, removed, added in changes:
        data[at % len(data) : at % len(data) + removed] = added
    return bytes(data)


CHANGES = st.lists(
    st.tuples(st.integers(0, 9999), st.integers(0, 2), st.binary(max_size=3)),
    min_size=1,
    max_size=4,
)


@given(CHANGES, st.sampled_from(["calls", "snappy", "gzip"]))
def test_any_damage_gives_frames_or_a_message(changes, where):
    stream = bytes(sample().stream)
    if where == "calls":
        data = packed(changed(stream, changes))
    else:
        data = changed((packed if where == "snappy" else gzip.compress)(stream), changes)
    found = []
    frames = Frames(found.append)
    try:
        for call in calls_in(data):
            frames.add(call)
    except TraceError as error:
        assert str(error).isprintable()
    except CutOff:
        pass
    assert all(frame.calls[-1].name == "glXSwapBuffers" for frame in found)


def test_a_frame_has_limits(monkeypatch):
    monkeypatch.setattr(limits, "FRAME_CALLS", 8)
    assert len(frames_of(sample())) == 2  # 7 calls, and then 4
    monkeypatch.setattr(limits, "FRAME_CALLS", 6)
    with pytest.raises(TraceError, match="7 calls in one frame, and the limit is 6"):
        frames_of(sample())


def test_a_flush_ends_no_frame_of_a_double_buffered_window():
    (frame,) = frames_of(Writer().window().square().glFlush().square().swap().square().glFlush())
    assert names(frame).count("Rectf") == 2


def test_a_single_buffered_frame_ends_at_its_last_flush():
    writer = Writer().window(attributes=[12, 1, 0]).square().glFlush().glRectf(0, 0, 1, 1).glFlush()
    writer.glLoadIdentity().square().glFinish().glRectf(0, 0, 1, 1)
    first, second = frames_of(writer)
    assert names(first) == ["Viewport", "Clear", "Color3f", "Rectf", "Flush", "Rectf", "Flush"]
    assert names(second) == ["LoadIdentity", "Clear", "Color3f", "Rectf", "Finish"]


def test_glut_ends_a_single_buffered_frame_that_never_clears():
    writer = Writer().window(attributes=[0])
    for _ in range(3):
        writer.glXMakeContextCurrent(1, 9, 9, 7).glRectf(0, 0, 1, 1).glFlush()
    assert len(frames_of(writer)) == 3


def test_the_first_window_that_draws_is_followed_and_the_others_are_kept_for_naming():
    writer = Writer().window(handle=1).window(64, 64, handle=2).window(handle=3)
    for _ in range(2):
        writer.glXMakeCurrent(1, 9, 1).glClear(0x4000).swap()
        writer.glXMakeCurrent(1, 9, 2).square().swap()
        writer.glXMakeCurrent(1, 9, 3).glBegin(4).glEnd().swap()
    first, second = frames_of(writer)
    assert first.calls[0].args == [0, 0, 64, 64]
    assert names(second) == ["Clear", "Color3f", "Rectf", "XSwapBuffers"]
    assert [call.name for call in second.other_windows] == ["glBegin"]


def test_calls_made_before_there_is_a_context_do_nothing():
    (frame,) = frames_of(Writer().glEnable(0xB50).window().square().swap())
    assert "Enable" not in names(frame)
    assert [call.name for call in frame.too_early] == ["glEnable"]


def test_a_frame_with_no_current_context_says_what_to_call():
    with pytest.raises(TraceError, match="glfwMakeContextCurrent"):
        frames_of(Writer().window().glXMakeCurrent(1, 0, 0).square().swap())


def glfw_on_glx(writer):
    for attribute, value in ((12, 16), (13, 8), (100001, 4), (5, 1)):
        writer.glXGetFBConfigAttrib(1, 50, attribute, [value])
        writer.glXGetFBConfigAttrib(1, 51, attribute, [0])
    writer.glXCreateNewContext(1, 50, 0, None, 1, result=7).glXMakeCurrent(1, 9, 7)


def old_glx(writer):
    visual = [{"visualid": 33}]
    writer.glXChooseVisual(1, 0, [4, 5, 12, 16, 13, 8, 100001, 4, 0], result=visual)
    writer.glXCreateContext(1, visual, None, 1, result=7).glXMakeCurrent(1, 9, 7)


def egl(writer):
    writer.eglChooseConfig(1, [0x3025, 16, 0x3026, 8, 0x3031, 4, 0x3038], [50], 1, [1])
    writer.eglCreateContext(1, 50, None, None, result=7).eglMakeCurrent(1, 9, 9, 7)


def wgl(writer):
    wish = [{"dwFlags": 0x25, "cDepthBits": 0, "cStencilBits": 0, "cAlphaBits": 0}]
    writer.wglGetPixelFormatAttribivARB(3, 5, 0, 3, [0x2022, 0x2023, 0x2042], [16, 8, 4])
    writer.wglSetPixelFormat(3, 5, wish).wglCreateContext(3, result=7).wglMakeCurrent(3, 7)


def cgl(writer):
    writer.CGLChoosePixelFormat([73, 5, 8, 24, 12, 16, 13, 8, 55, 1, 56, 4, 0], [50], [1])
    writer.CGLCreateContext(50, None, [7]).CGLSetCurrentContext(7)


@pytest.mark.parametrize(
    ("start", "swap"),
    [
        (glfw_on_glx, "glXSwapBuffers"),
        (old_glx, "glXSwapBuffers"),
        (egl, "eglSwapBuffers"),
        (wgl, "wglSwapBuffers"),
        (cgl, "CGLFlushDrawable"),
    ],
)
def test_a_window_has_the_buffers_that_its_system_gave_it(start, swap):
    start(writer := Writer())
    (frame,) = frames_of(writer.square().glFlush().square().call(swap, 1))
    assert (frame.window.depth, frame.window.stencil, frame.window.samples) == (16, 8, 4)


def test_a_window_that_asked_for_no_depth_has_none():
    (frame,) = frames_of(Writer().window(attributes=[5, 1, 0]).square().swap())
    assert frame.window.depth == 0
