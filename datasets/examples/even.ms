# Every monomial has even degree, so the solutions come in opposite pairs: here (2, 3, 5).
x, y, z
65521
x^2 + y*z - 19,
x*y + 2*z^2 - 56,
y*z - 3*x*y + z^2 - 22,
x^2 - x*y + y*z + z^2 - 38
