# Linear in x and in (y, z): degree 3, where Bezout allows 8. One solution is (1, 2, 3).
x, y, z
65521
x*y + 2*x*z + 3*x + y - z - 10,
3*x*y - x*z + x + 4*y + 2*z - 18,
2*x*y + 5*x*z - x - 3*y + z - 15
