"""`udpda lsp` as a process, driven by pytest-lsp's client."""

import asyncio
import subprocess
import sys
from contextlib import asynccontextmanager

import psutil
import pytest
import pytest_asyncio
import pytest_lsp
from helpers import COMMAND, ENDLESS
from lsprotocol import types

ALL = types.Range(types.Position(0, 0), types.Position(10**6, 0))


class Editor:
    def __init__(self, client, path, server):
        self.client, self.uri, self.server = client, path.as_uri(), server
        self.document = types.TextDocumentIdentifier(self.uri)
        self.version = 0

    def write(self, text):
        self.version += 1
        self.client.diagnostics.pop(self.uri, None)
        if self.version == 1:
            item = types.TextDocumentItem(self.uri, "unary", 1, text)
            self.client.text_document_did_open(types.DidOpenTextDocumentParams(item))
        else:
            document = types.VersionedTextDocumentIdentifier(version=self.version, uri=self.uri)
            change = types.TextDocumentContentChangeWholeDocument(text)
            self.client.text_document_did_change(types.DidChangeTextDocumentParams(document, [change]))

    async def diagnostics(self, count):
        async with asyncio.timeout(60):
            while len(self.client.diagnostics.get(self.uri, [None] * 1000)) != count:
                await asyncio.sleep(0.02)
        return self.client.diagnostics[self.uri]

    async def hints(self, at_least=0):
        async with asyncio.timeout(60):
            while (
                len(
                    found := await self.client.text_document_inlay_hint_async(
                        types.InlayHintParams(self.document, ALL)
                    )
                )
                < at_least
            ):
                await asyncio.sleep(0.05)
        return {hint.position.line: hint.label for hint in found}

    async def hover(self, *place):
        found = await self.client.text_document_hover_async(
            types.HoverParams(self.document, types.Position(*place))
        )
        return found and found.contents.value

    async def definition(self, *place):
        found = await self.client.text_document_definition_async(
            types.DefinitionParams(self.document, types.Position(*place))
        )
        return found and span(found.range)

    async def completions(self, *place):
        found = await self.client.text_document_completion_async(
            types.CompletionParams(self.document, types.Position(*place))
        )
        return {item.label for item in found}

    async def colours(self):
        found = await self.client.text_document_semantic_tokens_full_async(
            types.SemanticTokensParams(self.document)
        )
        legend, line, column, tokens = self.server.semantic_tokens_provider.legend, 0, 0, []
        for lines, gap, width, kind, _ in zip(*[iter(found.data)] * 5, strict=True):
            line, column = line + lines, gap + (0 if lines else column)
            tokens.append((line, column, width, legend.token_types[kind]))
        return tokens

    def processes(self):
        server = psutil.Process(self.client._server.pid)
        return [server, *server.children(recursive=True)]


def span(within):
    return within.start.line, within.start.character, within.end.character


@asynccontextmanager
async def connected(*flags, hints=True, refresh=True, encoding="utf-16"):
    client = await pytest_lsp.ClientServerConfig([*COMMAND, "lsp", *flags]).start()
    client.refreshes = []
    client.feature(types.WORKSPACE_INLAY_HINT_REFRESH)(lambda _: client.refreshes.append(True))
    capabilities = pytest_lsp.client_capabilities("visual-studio-code")
    capabilities.general = types.GeneralClientCapabilities(position_encodings=[encoding])
    capabilities.text_document.inlay_hint = types.InlayHintClientCapabilities() if hints else None
    capabilities.workspace.inlay_hint = types.InlayHintWorkspaceClientCapabilities(hints and refresh)
    started = await client.initialize_session(types.InitializeParams(capabilities))
    try:
        yield lambda folder: Editor(client, folder / "a spec.unary", started.capabilities)
    finally:
        if client._server.returncode is None:
            await client.shutdown_session()
            assert await client._server.wait() == 0
        await client.stop()
    assert not client.messages


@pytest_asyncio.fixture(scope="module", loop_scope="module")
async def open_in():
    """Most tests share a server, since one takes seconds to start."""
    async with connected("--timeout", "600") as opener:
        yield opener


@pytest_asyncio.fixture(loop_scope="module")
async def editor(open_in, tmp_path):
    yield (editor := open_in(tmp_path))
    editor.client.text_document_did_close(types.DidCloseTextDocumentParams(editor.document))


pytestmark = pytest.mark.asyncio(loop_scope="module")


async def test_errors_warnings_and_verdicts(editor):
    editor.write(
        "let C = 6*N + 9*N + 20*N\r\nshow Cc\r\nshow (1 +\r\nshow max ~C\r\ncheck universal C\r\ncheck 0 in N * 2"
    )
    found = await editor.diagnostics(4)
    assert [(span(d.range), d.severity) for d in found] == [
        ((1, 5, 7), 1),
        ((3, 0, 4), 1),
        ((5, 13, 14), 2),
        ((4, 0, 17), 1),
    ]
    assert "did you mean 'C'" in found[0].message
    assert await editor.hints(3) == {3: "= 43", 4: "fails: 1 is not in C", 5: "holds"}
    assert editor.client.refreshes
    editor.write("# nothing yet")
    await editor.diagnostics(0)
    assert await editor.hints() == {}


async def assert_columns_count_code_units(editor, codec, unit):
    line = 'let W = "😀" let 𝔸 = 2*N check ∀x ∈ 𝔸: x ∈ Q'

    def column(text):
        return len(line[: line.rindex(text)].encode(codec)) // unit

    editor.write(f"#\u2028#\x0c\n{line}")
    assert span((await editor.diagnostics(1))[0].range) == (1, column("Q"), column("Q") + 1)
    assert await editor.definition(1, column("𝔸")) == (1, column("𝔸 ="), column(" = 2"))
    assert (await editor.colours())[-3] == (1, column("x"), 1, "parameter")


async def test_columns_count_code_units(editor):
    await assert_columns_count_code_units(editor, "utf-16-le", 2)


async def test_hover_definition_and_completion(editor):
    editor.write(
        'let k = 2^5\nslp W { S -> "ab"^k }\ngrammar G { S -> T T; T -> a^3 | a^k }\n'
        "let f(x) = x in G  # ok\nlet k = 1\ncheck forall y in star(G): f(y) or \n"
    )
    assert "k = 32" in await editor.hover(0, 4)
    assert "let k = 1" in await editor.hover(4, 4)
    assert "length 64" in await editor.hover(1, 4)
    assert "G = {6, 35, 64}" in await editor.hover(3, 16)
    assert "let f(x) = x in G" in await editor.hover(5, 27)
    assert "finite sums" in await editor.hover(5, 19)
    assert await editor.hover(3, 22) is None
    assert await editor.definition(2, 17) == (2, 22, 23)
    assert await editor.definition(99, 99) is None
    offered = await editor.completions(5, 35)
    assert offered >= {"y", "f", "G", "k", "N", "xor", "exists"} and not offered & {"x", "T"}


async def test_languages(editor, tmp_path):
    (tmp_path / "g.abnf").write_text('pair = digit digit\ndigit = "0" / "1"\n')
    editor.write(
        'grammar G { S -> T ("+" T)*; T -> `"` "xx"? }\nload P = lengths "g.abnf" from "pair"\n'
        'check forall w in words(G.T, pattern("x")): count(w, "x") == 0\nshow {n in G: n < min(P) + 2}'
    )
    assert "G.T = {1, 3}" in await editor.hover(2, 26)
    assert "P = 2" in await editor.hover(1, 5)
    assert await editor.definition(2, 26) == (0, 29, 30)
    assert await editor.completions(2, 26) == {"S", "T"}
    assert {(0, 34, 3, "string"), (1, 26, 4, "keyword"), (2, 18, 5, "function")} <= set(
        await editor.colours()
    )
    hints = await editor.hints(2)
    assert hints[2].startswith("fails") and "xx" in hints[2] and hints[3] == "= {1, 3}"


async def test_parameters_sums_and_tables(editor):
    text = (
        "grammar Trees(k) { T -> a | a^k T T }\nlet s = sum(x for x in [1, 5) if x % 2 == 0)\n"
        "show min Trees(k) \\ {1} for k in [1, 2]\ncheck forall k in [0, 3]: 6 div k > 0"
    )
    editor.write(text)
    assert await editor.hints(1) == {2: "1 → 3;  2 → 4"}
    (error,) = await editor.diagnostics(1)
    assert (span(error.range), error.message) == ((3, 28, 31), "division by zero, where k = 0")
    assert "s = 6" in await editor.hover(1, 4)
    assert "grammar Trees(k)" in await editor.hover(2, 10)
    editor.write(text.replace("a^k T T", "a^k T  "))
    assert await editor.hints(1) == {2: "1 → 2;  2 → 3"}


async def test_a_statement_that_hangs_holds_nothing_up(editor):
    editor.write(f"{ENDLESS}let E = 2*N\nshow min E + 1")
    assert await editor.hints(1) == {2: "= 1"}
    assert "E = 2*N" in await editor.hover(1, 4)
    editor.write(f"{ENDLESS}show Q")
    await editor.diagnostics(1)
    editor.write("show min 5 + N")
    assert await editor.hints(1) == {0: "= 5"}
    async with asyncio.timeout(30):
        while any(process.status() == psutil.STATUS_RUNNING for process in editor.processes()):
            await asyncio.sleep(0.1)


async def test_results_are_kept_while_the_meaning_stays(editor):
    editor.write("let A = 2*N\ncheck forall x in A: x mod 2 == 0\ncheck universal A")
    await editor.hints(2)
    editor.write("let B = 2 * N  # even\n\ncheck forall x in B: x mod 2 == 0\ncheck universal B")
    assert await editor.hints() == {2: "holds", 3: "fails: 1 is not in B"}
    editor.write("let B = 3*N\n\ncheck forall x in B: x mod 2 == 0")
    assert (await editor.hints()).get(2) != "holds"
    assert (await editor.hints(1))[2].startswith("fails")


async def test_a_loaded_file_is_read_again_on_a_save(editor, tmp_path):
    editor.write('load M = "m.jff"\nshow M')
    assert "no such file" in (await editor.diagnostics(1))[0].message
    (tmp_path / "m.jff").write_text("<structure><type>re</type><expression>aa</expression></structure>")
    editor.client.text_document_did_save(types.DidSaveTextDocumentParams(editor.document))
    assert await editor.hints(1) == {1: "= 2"}


async def assert_no_process_is_left(editor, ending, status):
    (_, *workers), process = editor.processes(), editor.client._server
    ending(process)
    assert await asyncio.wait_for(process.wait(), 30) == status
    _, alive = psutil.wait_procs(workers, timeout=10)
    assert workers and all(worker.status() == psutil.STATUS_ZOMBIE for worker in alive)


async def test_an_editor_that_cannot_ask_again_and_then_hangs_up(tmp_path):
    async with connected("--timeout", "0.3", refresh=False, encoding="utf-8") as open_in:
        await assert_columns_count_code_units(editor := open_in(tmp_path), "utf-8", 1)
        editor.write(ENDLESS)
        assert (await editor.hints())[0].startswith("unknown: timeout after 0.3 s")
        await assert_no_process_is_left(editor, lambda server: server.stdin.close(), 1)


async def test_an_editor_without_hints_whose_server_is_killed(tmp_path):
    async with connected("--timeout", "600", hints=False, encoding="utf-32") as open_in:
        await assert_columns_count_code_units(open_in(tmp_path), "utf-32-le", 4)
        editor = open_in(tmp_path / "other")
        editor.write(f"show min 1 + N\n{ENDLESS}")
        assert [(d.message, d.severity) for d in await editor.diagnostics(1)] == [("= 1", 4)]
        await assert_no_process_is_left(editor, lambda server: server.kill(), -9)


async def test_without_the_extra():
    code = "import sys; sys.modules['pygls'] = None; from presburger_udpda.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "lsp"], capture_output=True, text=True, timeout=60)
    assert (done.returncode, "presburger-udpda[editor]" in done.stderr) == (2, True)
