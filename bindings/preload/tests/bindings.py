"""Runs the same programs with and without the preload, in Perl, Python, PHP and C.

Usage: bindings.py LIBRARY [unittest's arguments]
"""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
LIBRARY = str(Path(sys.argv.pop(1)).resolve())
DEF = f"DEF:x={HERE.parents[2]}/golden/rrd/sys.rrd:load:AVERAGE"
SPAN = ["--start", "1712100000", "--end", "1712140000"]
GRAPH = ["out.png", *SPAN, DEF, "AREA:x#c00:Größe", "PRINT:x:MAX:%.3lf", "PRINT:x:MIN:%.3lf"]
XPORT = [*SPAN, "--maxrows", "20", DEF, "CDEF:y=x,2,*", "XPORT:x:one", "XPORT:y:two"]

# Each takes a function's name and its arguments, and prints the result or the error as JSON.
PERL = """
    my $function = RRDs->can(shift);
    my @result = $function->(@ARGV);
    print JSON::PP->new->encode(RRDs::error ? {error => RRDs::error} : \\@result);
"""
PYTHON = """if True:
    import json, sys, rrdtool
    try:
        print(json.dumps(getattr(rrdtool, sys.argv[1])(*sys.argv[2:])))
    except rrdtool.OperationalError as error:
        print(json.dumps({"error": str(error)}))
"""
PHP = """
    [, $name, $first] = $argv;
    try {
        if ($name == "graphv") {
            $graph = new RRDGraph($first);
            $graph->setOptions(array_slice($argv, 3));
            $result = $graph->saveVerbose();
        } elseif ($name == "graph") {
            $result = rrd_graph($first, array_slice($argv, 3));
        } else {
            ob_start(); // It echoes its failures.
            $result = rrd_xport(array_slice($argv, 2));
            ob_end_clean();
        }
        echo json_encode($result ?: ["error" => rrd_error()], JSON_PARTIAL_OUTPUT_ON_ERROR);
    } catch (Exception $error) {
        echo json_encode(["error" => $error->getMessage()]);
    }
"""
BINDINGS = {
    "Perl": ["perl", "-MRRDs", "-MJSON::PP", "-e", PERL],
    "Python": ["/usr/bin/python3", "-c", PYTHON],
    "PHP": ["php", "-r", PHP, "--"],
}


class Preload(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def output(self, *command: str, preload: bool = True, **variables: str) -> bytes:
        env = {"PATH": os.environ["PATH"], "TZ": "UTC", "LC_ALL": "C.UTF-8", **variables}
        env["LD_PRELOAD"] = LIBRARY if preload else ""
        # PHP crashes at exit if it unloads the real librrd while Pango's thread still reads fonts.
        env["ZEND_DONT_UNLOAD_MODULES"] = "1"
        done = subprocess.run(command, env=env, cwd=self.folder, capture_output=True, timeout=600)
        self.assertEqual((done.returncode, done.stderr.decode()), (0, ""))
        return done.stdout

    def assert_like_librrd(self, *call: str, fails: bool = False) -> None:
        for language, program in BINDINGS.items():
            with self.subTest(language):
                real = json.loads(self.output(*program, *call, preload=False))
                self.assertEqual("error" in real, fails, real)
                self.assertEqual(json.loads(self.output(*program, *call)), real)

    def test_every_function_is_ours(self) -> None:
        for language, program in BINDINGS.items():
            for call in [["graph", *GRAPH], ["graphv", *GRAPH], ["xport", *XPORT]]:
                with self.subTest(language, function=call[0]):
                    self.assertIn(b"RRDGRAPH_NOW", self.output(*program, *call, RRDGRAPH_NOW="?"))

    def test_graph(self) -> None:
        self.assert_like_librrd("graph", *GRAPH)
        self.assert_like_librrd("graph", *GRAPH, "--imginfo", "<img %s %lu %lu>")
        self.assert_like_librrd("graph", "out.png", *SPAN, DEF, "LINE:x#000")

    def test_prints_without_a_picture(self) -> None:
        self.assert_like_librrd("graph", "dummy", *SPAN, DEF, "PRINT:x:MAX:%le")
        self.assertFalse((self.folder / "dummy").exists())

    def test_graphv(self) -> None:
        self.assert_like_librrd("graphv", *GRAPH)

    def test_xport(self) -> None:
        self.assert_like_librrd("xport", *XPORT)

    def test_errors(self) -> None:
        missing = "DEF:x=100%s.rrd:load:AVERAGE"
        self.assert_like_librrd("graph", "out.png", missing, "LINE:x#000", fails=True)
        self.assert_like_librrd("graphv", "out.png", missing, "LINE:x#000", fails=True)
        self.assert_like_librrd("xport", missing, "XPORT:x", fails=True)

    def test_an_unsaved_picture_is_a_failure_in_every_language(self) -> None:
        for program in BINDINGS.values():
            result = json.loads(self.output(*program, "graph", "nowhere/out.png", *GRAPH[1:]))
            self.assertEqual(result, {"error": "Could not save png to 'nowhere/out.png'"})

    def test_a_database_is_left_to_librrd(self) -> None:
        self.assert_like_librrd("graph", "out.png", "DEF:x=sql//x:a:MAX", "LINE:x", fails=True)
        self.assert_like_librrd("xport", "DEF:x=sql//x:a:MAX", "XPORT:x", fails=True)

    def test_a_picture_goes_to_a_file_stdout_or_the_result(self) -> None:
        self.output(*BINDINGS["Perl"], "graph", *GRAPH)
        picture = (self.folder / "out.png").read_bytes()
        for program in ["RRDs::graph @ARGV", "print RRDs::graphv(@ARGV)->{image}"]:
            self.assertEqual(self.output("perl", "-MRRDs", "-e", program, "-", *GRAPH[1:]), picture)

    def test_the_rrdtool_program_prints_an_export(self) -> None:
        document = json.loads(self.output("rrdtool", "xport", "--json", *XPORT))
        self.assertEqual(document["meta"]["legend"], ["one", "two"])

    def test_storage_and_a_change_of_zone(self) -> None:
        program = """
            RRDs::create "a.rrd", qw(-b 1712099700 DS:a:GAUGE:600:U:U RRA:MAX:0.5:1:9);
            RRDs::update "a.rrd", "1712100000:7";
            for ("UTC", "JST-9") {
                $ENV{TZ} = $_;
                my ($lines) = RRDs::graph qw(x -s 1712099700 -e 1712100000 DEF:a=a.rrd:a:MAX),
                    "VDEF:v=a,MAXIMUM", "PRINT:v:%.0lf", "PRINT:v:%H:strftime";
                print "@$lines;";
            }
        """
        self.assertEqual(self.output("perl", "-MRRDs", "-e", program), b"7 23;7 08;")

    def test_a_host_still_finds_libraries_by_its_own_runpath(self) -> None:
        (self.folder / "private").mkdir()
        (self.folder / "plugin.c").write_text("int answer;")
        host = '#include <dlfcn.h>\nint main(void) { return !dlopen("libplugin.so", RTLD_NOW); }'
        (self.folder / "opener.c").write_text(host)
        self.output("cc", "-shared", "plugin.c", "-o", "private/libplugin.so", preload=False)
        runpath = "-Wl,--enable-new-dtags,-rpath,$ORIGIN/private"
        self.output("cc", "opener.c", runpath, preload=False)
        self.output("./a.out")

    def test_threads_leak_nothing(self) -> None:
        self.output("cc", str(HERE / "host.c"), "-pthread", "-l:librrd.so.8", preload=False)
        self.output("./a.out", DEF, RRDGRAPH_NOW=SPAN[-1])
        leaks = "definite,indirect"
        checks = ["--leak-check=full", f"--show-leak-kinds={leaks}", f"--errors-for-leak-kinds={leaks}"]
        self.output("valgrind", "-q", "--error-exitcode=1", *checks, "./a.out", DEF, RRDGRAPH_NOW=SPAN[-1])


if __name__ == "__main__":
    unittest.main()
