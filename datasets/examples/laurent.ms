# Negative exponents ask for the solutions in the torus. Two are (2, 3) and (1/2, 3).
x, y
65521
2*x + 2*x^-1 - y - 2,
y + 3*y^-1 - 4
