"""Prints, as JSON, what the C library's iconv reads from each short byte sequence of the named encodings."""
import ctypes
import json
import sys

libc = ctypes.CDLL(None)
libc.iconv_open.restype = ctypes.c_void_p
libc.iconv.restype = ctypes.c_ssize_t


def read(converter, sequence):
    result = ctypes.create_string_buffer(32)
    source, target = ctypes.c_char_p(sequence), ctypes.c_void_p(ctypes.addressof(result))
    left, room = ctypes.c_size_t(len(sequence)), ctypes.c_size_t(32)
    output = ctypes.byref(target), ctypes.byref(room)
    failed = libc.iconv(converter, ctypes.byref(source), ctypes.byref(left), *output) < 0
    # Some converters hold a letter back until they know that no combining mark follows.
    libc.iconv(converter, None, None, *output)
    return None if failed else result.raw[: 32 - room.value].decode()


def table(name):
    converter = ctypes.c_void_p(libc.iconv_open(b"UTF-8", name.encode()))
    if converter.value == ctypes.c_void_p(-1).value:
        return None
    sequences = [bytes([first]) for first in range(256)]
    leads = [each for each in sequences if read(converter, each) is None]
    sequences += [lead + bytes([second]) for lead in leads for second in range(256)]
    if name.startswith("EUC-JP"):
        sequences += [bytes([0x8F, second, third]) for second in range(0xA1, 0xFF) for third in range(0xA1, 0xFF)]
    texts = {each.hex(): read(converter, each) for each in sequences}
    return {key: text for key, text in texts.items() if text is not None}


json.dump({name: table(name) for name in sys.argv[1:]}, sys.stdout)
