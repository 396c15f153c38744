// The upper half of a nozzle, in centimetres. Its exit is 1.7 times as wide as its throat. gmsh -2 nozzle-shock.geo
For i In {0:60}
  x = -4 + i / 5;
  Point(i + 1) = {x, x < 0 ? 1 + Sin(Pi * (x < -3 ? -3 : x) / 6)^2 : 1 + 0.7 * Sin(Pi * (x > 6 ? 6 : x) / 12)^2, 0};
EndFor
Point(62) = {8, 0, 0}; Point(63) = {-4, 0, 0};
Spline(1) = {1:61}; Line(2) = {61, 62}; Line(3) = {62, 63}; Line(4) = {63, 1};
Curve Loop(1) = {-4, -3, -2, -1}; Plane Surface(1) = {1};
Mesh.MeshSizeMax = 0.1;
Physical Curve("wall", 1) = {1}; Physical Curve("outlet", 2) = {2}; Physical Curve("symmetry", 3) = {3}; Physical Curve("inlet", 4) = {4};
Physical Surface("gas", 5) = {1};
