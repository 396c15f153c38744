precision highp float;
precision highp int;

in int position;

// Vertices and the view's centre are each the sum of two floats, so that a tiny cell far from the origin stays sharp.
uniform highp sampler2D vertices;
uniform vec2 centre;
uniform vec2 centreLow;
uniform vec2 zoom;

// Two texels for each cell: the values at its corners, and at the midpoints of its edges. The fourth
// component of each is 0 if one of those is missing.
uniform highp sampler2D values;

out vec3 barycentric;
flat out vec3 cornerValues;
flat out vec3 edgeValues;
flat out float hasValue;

void main() {
  int width = textureSize(values, 0).x;
  int texel = 2 * (gl_VertexID / 3);
  vec4 corners = texelFetch(values, ivec2(texel % width, texel / width), 0);
  vec4 edges = texelFetch(values, ivec2(texel % width + 1, texel / width), 0);
  cornerValues = corners.xyz;
  edgeValues = edges.xyz;
  hasValue = corners.w * edges.w;
  barycentric = vec3(equal(ivec3(gl_VertexID % 3), ivec3(0, 1, 2)));
  vec4 vertex = texelFetch(vertices, ivec2(position % width, position / width), 0);
  gl_Position = vec4((vertex.xy - centre) * zoom + (vertex.zw - centreLow) * zoom, 0.0, 1.0);
}
