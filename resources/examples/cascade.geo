// One passage of a row of turbine-like blades, with an axial chord of 1 and a pitch of 0.8. gmsh -2 cascade.geo
// The camber line is a parabola that turns from 25° to -60°, and carries the thickness of a NACA 0020.
a = Tan(25 * Pi / 180); b = Tan(-60 * Pi / 180); pitch = 0.8; n = 60;
For i In {0:2 * n - 1}
  s = (1 + Cos(Pi * i / n)) / 2;
  slope = a + (b - a) * s;
  half = (i < n ? 1 : -1) * (0.2969 * Sqrt(s) - 0.126 * s - 0.3516 * s^2 + 0.2843 * s^3 - 0.1036 * s^4);
  Point(100 + i) = {s - half * slope / Hypot(1, slope), a * s + (b - a) * s^2 / 2 + half / Hypot(1, slope), 0, 0.012};
EndFor
Spline(1) = {100:100 + n}; Spline(7) = {100 + n:100 + 2 * n - 1, 100};

// The periodic sides follow the camber line, half a pitch to either side.
For side In {0:1}
  y = (side - 0.5) * pitch; p = 10 * side + 1;
  Point(p) = {-0.8, y - 0.8 * a, 0, 0.06}; Point(p + 1) = {0, y, 0, 0.035}; Point(p + 2) = {0.5, y + a / 2, 0};
  Point(p + 3) = {1, y + (a + b) / 2, 0, 0.03}; Point(p + 4) = {1.7, y + (a + b) / 2 + 0.7 * b, 0, 0.05};
  Line(p + 1) = {p, p + 1}; Bezier(p + 2) = {p + 1, p + 2, p + 3}; Line(p + 3) = {p + 3, p + 4};
EndFor
Line(5) = {5, 15}; Line(6) = {11, 1};
Periodic Curve{12:14} = {2:4} Translate{0, pitch, 0};
Curve Loop(1) = {2, 3, 4, 5, -14, -13, -12, 6}; Curve Loop(2) = {1, 7}; Plane Surface(1) = {1, 2};
Physical Curve("blade", 1) = {1, 7}; Physical Curve("inlet", 2) = {6}; Physical Curve("outlet", 3) = {5};
Physical Curve("lower", 4) = {2:4}; Physical Curve("upper", 5) = {12:14}; Physical Surface("gas", 6) = {1};
