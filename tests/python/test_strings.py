"""The functions on strings and files, their errors, and their life beside other threads."""

import contextlib
import io
import os
import signal
import subprocess
import sys
import tempfile
import threading
import time
import unittest
from concurrent.futures import ThreadPoolExecutor
from math import comb
from pathlib import Path

import sparsegb

SMALL = ["x+y-5", "x*y-6"]


def cyclic(n):
    """For n = 11 it takes hours."""
    def product(start, length):
        return "*".join(f"x{(start + k) % n}" for k in range(length))

    sums = ["+".join(product(start, length) for start in range(n)) for length in range(1, n)]
    return sums + [product(0, n) + "-1"]


class Results(unittest.TestCase):
    def test_a_short_address_space_raises_and_does_not_abort(self):
        script = """if True:
            import resource, sys, sparsegb
            used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (used + int(sys.argv[1]) * 2**20,) * 2)
            try:
                print(sparsegb.solve(sys.argv[2:], threads=2).degree)
            except sparsegb.MemoryLimitError:
                print("refused")"""
        system = [f"x{i}^2+{i + 2}*x{(i + 1) % 7}*x{(i + 3) % 7}-x{(i + 2) % 7}-7"
                  for i in range(7)]
        outcomes = [subprocess.check_output([sys.executable, "-c", script, str(spare), *system])
                    for spare in (4, 20, 25, 28, 40, 60, 90)]
        self.assertEqual(set(outcomes), {b"refused\n", b"128\n"})

    def test_numbers_and_functions_are_not_inferred_to_be_variables(self):
        for text, cause in (("x-sqrt(2)", "sqrt"), ("x-nan", "nan"), ("x^2-I", "I looks"),
                            ("x-Rational(1, 2)", "Rational"), ("x-sin(x)", "sin"), ("x+oo", "oo"),
                            ("x-2*pi", "pi"), ("x-E", "E looks"), ("x-1.5j", "j looks")):
            with self.subTest(text=text), self.assertRaisesRegex(sparsegb.InputError, cause):
                sparsegb.solve([text])
        self.assertEqual(sparsegb.solve(["x^2-I", "I-4"], "x, I").count, 2)
        self.assertEqual(sparsegb.solve(["x(1)-i", "e-2i", "i-1"]).count, 1)
        with self.assertWarnsRegex(sparsegb.InputWarning, "I is read as a variable") as caught:
            self.assertEqual(sparsegb.solve(["S*I-2", "S-1"]).count, 1)
        self.assertEqual(caught.filename, __file__)

    def test_an_answer_has_the_members_of_the_json(self):
        answer = sparsegb.solve(SMALL, variables=["y", "x"], prime=7, parametrize=True, exact=True)
        self.assertEqual((answer.status, answer.degree, answer.dimension), ("finite", 2, 0))
        self.assertEqual((answer.count, answer.solutions), (2, [(2, 3), (3, 2)]))
        self.assertEqual((answer.variables, answer.prime, answer.certified), (["y", "x"], 7, True))
        self.assertEqual(answer.parametrization.eliminant, [6, 2, 1])

    def test_no_solution_and_infinitely_many_are_answers(self):
        none = sparsegb.solve(["x", 1], prime=7)
        self.assertEqual((none.status, none.dimension, none.solutions), ("none", -1, []))
        curve = sparsegb.solve("x^2+y^2+x+y-1", prime=101)
        self.assertEqual((curve.status, curve.dimension, curve.count), ("infinite", 1, None))
        self.assertEqual({(x * x + y * y + x + y) % 101 for x, y in curve.solutions}, {1})
        self.assertEqual(sparsegb.dimension([], "x y z", 7), 3)

    def test_variables_are_found_in_their_natural_order(self):
        answer = sparsegb.solve(["x10-3", "x2-2", "a[1]-1"], prime=7)
        self.assertEqual(answer.variables, ["a[1]", "x2", "x10"])
        self.assertEqual(answer.solutions, [(1, 2, 3)])
        answer = sparsegb.solve(["2x-1 # a comment", "3y2=1", "β'-2"], prime=7)
        self.assertEqual((answer.variables, answer.solutions), (["x", "y2", "β'"], [(4, 5, 2)]))

    def test_a_basis_lies_in_the_polynomial_ring_unless_asked(self):
        system = ["x^2-1", "x*y-2", "y^2-4"]
        self.assertEqual(sparsegb.basis(system, prime=7), ["x+3*y", "y^2+3"])
        sparse = sparsegb.basis(system, prime=7, semigroup=True, order="lex")
        self.assertEqual(sorted(sparse.monomial_map.values()), ["x*y", "x^2", "y^2"])
        self.assertFalse(sparsegb.basis(cyclic(4), prime=7, max_degree=2).complete)

    def test_questions_on_an_ideal(self):
        cubic = ["x-t", "y-t^2", "z-t^3"]
        self.assertEqual(sparsegb.basis(cubic, prime=7, eliminate="t, x"), ["y^3+6*z^2"])
        self.assertEqual(sparsegb.basis(["x^2*y"], prime=7, saturate="x"), ["y"])
        self.assertEqual(sparsegb.reduce(cubic, ["x*y-z", "2*t"], prime=7), ["0", "2*x"])
        self.assertEqual(sparsegb.reduce(cubic, "x^2", prime=7), "y")
        self.assertEqual(sparsegb.reduce(cubic, [], prime=7), [])
        self.assertEqual(sparsegb.hilbert_numerator([f"x{i}" for i in range(70)], prime=7),
                         [(-1) ** k * comb(70, k) for k in range(71)])

    def test_a_file_takes_a_prime_and_its_warnings_are_pythons(self):
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "system.ms")
            path.write_text("a,b\n0\na^2+b-7\n-a*b+6\n")
            with self.assertWarnsRegex(sparsegb.InputWarning, "system.ms:4:") as caught:
                answer = sparsegb.solve(path, prime=103)
        self.assertEqual(caught.filename, __file__)
        self.assertEqual((answer.variables, answer.prime, answer.dimension), (["a", "b"], 103, 1))


class Errors(unittest.TestCase):
    def test_bad_input_names_its_cause(self):
        for pattern, system, arguments in [
            ("polynomial 2, column 3: .*z", ["x", "y+z"], {"variables": "x,y", "prime": 7}),
            ("polynomial 2 is empty", ["x", " "], {"prime": 7}),
            ("prime", SMALL, {"prime": 9}),
            ("no variables", ["1"], {"prime": 7}),
            ("not a list of names", ["x"], {"variables": ["x,y"], "prime": 7}),
            ("not a name", ["x"], {"variables": ["x\n11"], "prime": 7}),
            ("not closed", ["(x-1", "y-2)"], {"prime": 7}),
            ("NUL", ["x\0"], {"prime": 7}),
            ("algorithm", SMALL, {"prime": 7, "algorithm": "guess"}),
        ]:
            with self.subTest(pattern), self.assertRaisesRegex(sparsegb.InputError, pattern):
                sparsegb.solve(system, **arguments)
        self.assertRaises(TypeError, sparsegb.solve, SMALL, prime=7, speed=3)
        self.assertRaises(TypeError, sparsegb.solve, [1.5], "x", 7)
        self.assertRaises(ValueError, sparsegb.basis, SMALL, prime=7, eliminate=["w"])

    def test_limits_are_the_builtin_exceptions_too(self):
        self.assertRaises(TimeoutError, sparsegb.basis, cyclic(11), prime=65521, timeout=0.05)
        self.assertRaises(MemoryError, sparsegb.basis, cyclic(11), prime=65521, max_memory="1M")


class LongWork(unittest.TestCase):
    def test_ctrl_c_interrupts_while_another_thread_runs(self):
        def interrupt():
            for _ in range(20):  # each turn needs the GIL
                time.sleep(0.01)
            os.kill(os.getpid(), signal.SIGINT)

        self.addCleanup(signal.signal, signal.SIGINT,
                        signal.signal(signal.SIGINT, signal.default_int_handler))
        other = threading.Thread(target=interrupt)
        with self.assertRaises(KeyboardInterrupt):
            other.start()
            sparsegb.solve(cyclic(11), prime=65521, threads=1, timeout=60)
        for thread in threading.enumerate():
            if thread is not threading.current_thread():
                thread.join(20)
                self.assertFalse(thread.is_alive())
        self.assertEqual(sparsegb.solve(SMALL, prime=7).count, 2)

    def test_progress_comes_on_the_callers_thread_and_may_stop_the_work(self):
        def watch(event):
            self.assertIs(threading.current_thread(), threading.main_thread())
            if event.step is not None:
                raise LookupError(event.step)

        with self.assertRaisesRegex(LookupError, "rows"):
            sparsegb.basis(cyclic(11), prime=65521, progress=watch, timeout=60)

    def test_progress_can_go_to_a_terminal(self):
        terminal = io.StringIO()
        terminal.isatty = lambda: True
        with contextlib.redirect_stderr(terminal), self.assertRaises(sparsegb.TimeLimitError):
            sparsegb.basis(cyclic(11), prime=65521, progress=True, threads=1, timeout=1)
        self.assertRegex(terminal.getvalue(), r"\r\[.* s\] phase ")

    def test_calls_may_run_at_once(self):
        with ThreadPoolExecutor(4) as pool:
            answers = list(pool.map(lambda c: sparsegb.solve([f"x-{c}"], prime=101), range(40)))
        self.assertEqual([answer.solutions for answer in answers], [[(c,)] for c in range(40)])

    def test_strings_import_neither_sympy_nor_sage(self):
        script = ("import sparsegb, sys; sparsegb.basis(['x'], prime=7); "
                  "assert not {'sympy', 'sage'} & set(sys.modules)")
        subprocess.run([sys.executable, "-c", script], check=True)
