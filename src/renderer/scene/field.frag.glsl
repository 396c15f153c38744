precision highp float;

in vec3 barycentric;
flat in vec3 cornerValues;
flat in vec3 edgeValues;
flat in float hasValue;

uniform sampler2D colourMap;
// From a stored value to a place on the colour map: scale and offset.
uniform vec2 toColour;
// Unless this is 0, that place is a ratio, and its logarithm is taken over this width.
uniform float logWidth;
// In device pixels; 0 hides the mesh.
uniform float lineWidth;
// If this is opaque, the field is left out and the mesh is drawn in it.
uniform vec4 ink;

out vec4 colour;

void main() {
  vec3 b = barycentric;
  float value = dot(cornerValues, b * (2.0 * b - 1.0)) + 4.0 * dot(edgeValues, b * b.yzx);
  float place = value * toColour.x + toColour.y;
  place = clamp(logWidth > 0.0 ? log(max(place, 1.0)) / logWidth : place, 0.0, 1.0);
  colour = hasValue * (1.0 - ink.a) * texture(colourMap, vec2((255.0 * place + 0.5) / 256.0, 0.5));

  if (lineWidth > 0.0) {
    vec3 heights = inversesqrt(dFdx(b) * dFdx(b) + dFdy(b) * dFdy(b));
    vec3 distances = b * heights;
    float cover = clamp(0.5 * lineWidth + 0.5 - min(distances.x, min(distances.y, distances.z)), 0.0, 1.0);
    // Lines fade where cells are too small to be told apart, and are light on dark colours and dark on light ones.
    float fade = mix(0.3, 1.0, smoothstep(1.5, 7.0, min(heights.x, min(heights.y, heights.z)) / lineWidth));
    float lightness = dot(colour.rgb, vec3(0.3, 0.59, 0.11));
    vec4 line = mix(vec4(vec3(1.0 - smoothstep(0.34, 0.4, lightness)), 1.0), ink, ink.a);
    colour = mix(colour, line, 0.5 * cover * fade);
  }
}
