// A shape is flat: it lies in the plane across its axis. This takes a pixel's point, and the patch of ground that the
// pixel covers, into that plane. docs/shapes.md explains the whole method, and src/depth/shape-table.ts the table.

struct ShapeView {
  // Takes (texel, nearness, 1) to the world, counted from `origin`, which is by the camera.
  toWorld: mat4x4f,
  origin: vec3i,
  // Pixels of the frame for each pixel of a width.
  pixelScale: f32,
  // Where the list's three blocks start in the table.
  parts: i32,
  index: i32,
  rings: i32,
  nodeCount: i32,
  // The furthest that a shape shows beyond its ground, in pixels.
  widestReach: f32,
  // 1 if colours are to be turned from sRGB into light.
  isLinear: i32,
}

@group(0) @binding(5) var<uniform> shapeView: ShapeView;
@group(0) @binding(6) var shapeTable: texture_2d<u32>;

fn wordsAt(address: i32) -> vec4u {
  return textureLoad(shapeTable, vec2i(address & 4095, address >> 12), 0);
}

fn integersAt(address: i32) -> vec4i {
  return vec4i(wordsAt(address));
}

fn floatsAt(address: i32) -> vec4f {
  return bitcast<vec4f>(wordsAt(address));
}

// f32 can't hold a centimetre at 6,400 km, so a coordinate is a whole number and a fraction. Stored fractions, and
// the components of unit vectors, count steps of 1 / ONE.
const ONE = 16777216.0;

// dot(a, b) / ONE, exactly, as a whole number and a count of steps. Integers wrap round, and so get the low 32 bits
// right. Floats round, and so get the high ones right.
fn exactDot(a: vec3i, b: vec3i) -> vec2i {
  let products = vec3u(a) * vec3u(b);
  let low = products.x + products.y + products.z;
  let high = i32(clamp(dot(vec3f(a), vec3f(b)) / ONE, -2e9, 2e9));
  return vec2i(high + ((i32(low >> 24) - high + 128) & 255) - 128, i32(low & 0xffffff));
}

// The probe is what is being asked about: a pixel, or a whole tile. A step s across the screen moves its point by
// (probeX · s.x + probeY · s.y) / (1 + dot(recession, s)), which is exact on a plane.
var<private> probePoint: vec3f;
var<private> probeX: vec3f;
var<private> probeY: vec3f;
var<private> recession: vec2f;

// The same in the plane that was entered last, which `plane` has the address of.
var<private> plane: i32;
var<private> planeAxis: vec3i;
var<private> hereWhole: vec2i;
var<private> hereFraction: vec2f;
var<private> footprint: mat2x2f;
// About the footprint's narrower side.
var<private> finestStep: f32;

fn enterPlane(address: i32) {
  plane = address;
  let right = integersAt(shapeView.index + address).xyz;
  let down = integersAt(shapeView.index + address + 1).xyz;
  planeAxis = integersAt(shapeView.index + address + 2).xyz;
  let toPlane = mat2x3f(vec3f(right) / ONE, vec3f(down) / ONE);
  let origin = vec4i(exactDot(shapeView.origin, right), exactDot(shapeView.origin, down));
  let local = clamp(probePoint * toPlane + vec2f(origin.yw) / ONE, vec2f(-5e8), vec2f(5e8));
  hereWhole = origin.xz + vec2i(floor(local));
  hereFraction = local - floor(local);

  // On a wall, both steps lie along one line of the plane. A trace of their perpendiculars keeps them apart.
  let x = probeX * toPlane;
  let y = probeY * toPlane;
  let trace = select(-1e-4, 1e-4, cross2(x, y) >= 0.0);
  footprint = mat2x2f(x + trace * vec2f(y.y, -y.x), y - trace * vec2f(x.y, -x.x));
  finestStep = abs(cross2(footprint[0], footprint[1])) / max(length(vec4f(x, y)), 1e-18);
}

fn cross2(a: vec2f, b: vec2f) -> f32 {
  return a.x * b.y - a.y * b.x;
}

// Just under the horizon, a few pixels reach out to infinity. This stops them at ten times the linear estimate.
fn recessionWithin(reach: f32) -> vec2f {
  return recession / max(1.0, reach * length(recession) / 0.9);
}

// The box in the plane of all that is within `reach` pixels and `margin` units of the probe: its low corner, and then
// its high one.
fn probeBox(reach: f32, margin: f32) -> vec4f {
  let here = vec2f(hereWhole) + hereFraction;
  let spans = sqrt(footprint[0] * footprint[0] + footprint[1] * footprint[1]);
  let halfSize = spans * reach / (1.0 - reach * length(recessionWithin(reach))) + margin + abs(here) * 2e-7;
  return vec4f(here - halfSize, here + halfSize);
}

// A node of the index is two texels: its box, and then its links.
fn touchesNode(box: vec4f, node: i32) -> bool {
  let other = floatsAt(shapeView.index + 2 * node);
  return all(vec4f(box.xy, other.xy) <= vec4f(other.zw, box.zw));
}

// The node after all of its descendants, its plane, and for a leaf its part and its ring. Other nodes have part -1.
fn linksOf(node: i32) -> vec4i {
  return integersAt(shapeView.index + 2 * node + 1);
}

// A part is a polygon's fill, or a line. Its texels are as src/depth/shape-parts.ts writes them.
const STYLE = 0;
const COLOR = 1;
const BAND = 2;
const DASH = 3;

fn partAddress(part: i32, texel: i32) -> i32 {
  return shapeView.parts + 4 * part + texel;
}
