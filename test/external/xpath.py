"""Reads [document, [expression, ...]] pairs as JSON, and prints what libxml2 gives for each expression at the root."""
import json
import sys

from lxml import etree

NAMESPACES = {"p": "urn:p", "d": "urn:d"}


def answer(root, expression):
    def ask(text):
        return root.xpath(text, namespaces=NAMESPACES)

    result = ask(expression)
    if isinstance(result, float):
        return {"number": repr(result).replace("inf", "Infinity")}
    if not isinstance(result, list):
        return result
    # lxml leaves the document node out of its lists, so each node is asked for by its position.
    nodes = [f"({expression})[position() = {i + 1}]" for i in range(int(ask(f"count({expression})")))]
    return [ask(f"concat(name({node}), '#', {node}/@n, '=', {node})") for node in nodes]


def answers(document, expressions):
    root = etree.fromstring(document)
    return [answer(root, each) for each in expressions]


json.dump([answers(*pair) for pair in json.load(sys.stdin.buffer)], sys.stdout)
