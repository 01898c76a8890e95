// A shape is flat: it lies in the plane across its axis. This takes a pixel's point, and the patch of ground that the
// pixel covers, into that plane. docs/architecture.md explains the whole method, and src/depth/shape-table.ts the table.

struct ShapeView {
  // Takes (texel, nearness, 1) to the world, counted from `origin`, which is by the camera.
  toWorld: mat4x4f,
  origin: vec3i,
  // Pixels of the frame for each pixel of a width.
  pixelScale: f32,
  // The first plane's x, y and axis, as `enterPlane` takes them, and `origin` in it.
  right: vec3i,
  // Where the list's three blocks start in the table.
  parts: i32,
  down: vec3i,
  index: i32,
  axis: vec3i,
  rings: i32,
  originInPlane: vec4i,
  nodeCount: i32,
  // The furthest that a shape shows beyond its ground, in pixels.
  widestReach: f32,
  // 1 if the target holds light, which each part has a second colour for.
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
// How its point moves as its nearness grows.
var<private> probeToward: vec3f;

// The same in the plane that was entered last.
var<private> planeAxis: vec3i;
var<private> hereWhole: vec2i;
var<private> hereFraction: vec2f;
var<private> footprint: mat2x2f;
var<private> perNearness: vec2f;
// About the footprint's narrower side.
var<private> finestStep: f32;

// `origin` has the whole number and the steps of x, and then of y.
fn enterPlane(right: vec3i, down: vec3i, axis: vec3i, origin: vec4i) {
  planeAxis = axis;
  let toPlane = mat2x3f(vec3f(right) / ONE, vec3f(down) / ONE);
  let local = clamp(probePoint * toPlane + vec2f(origin.yw) / ONE, vec2f(-5e8), vec2f(5e8));
  hereWhole = origin.xz + vec2i(floor(local));
  hereFraction = local - floor(local);
  perNearness = probeToward * toPlane;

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

// The box in the plane of all that is within `reach` pixels and `margin` units of the probe: its centre and half size.
fn probeBox(reach: f32, margin: f32) -> vec4f {
  let here = vec2f(hereWhole) + hereFraction;
  let spans = sqrt(footprint[0] * footprint[0] + footprint[1] * footprint[1]);
  return vec4f(here, spans * reach / (1.0 - reach * length(recessionWithin(reach))) + margin + abs(here) * 2e-7);
}

// Loops in these files end with `continuing { break if }`. With the test at the start, SwiftShader runs the body once
// more, which nested loops multiply. With a plain `break` at the end, Mesa's OpenGL loses what the body has loaded.

// Goes through a tree of boxes (src/depth/box-tree.ts) from node `first` on, to the next leaf that touches `box`. Returns that
// leaf's value or else -1, and the node to go on from. Of a subtree no larger than `speck`, only one leaf is visited.
fn nextLeaf(tree: i32, first: i32, end: i32, box: vec4f, speck: f32) -> vec2i {
  var node = first;
  var resume = 0;
  var leaf = -1;
  loop {
    let words = wordsAt(tree + node);
    let halfSize = bitcast<vec2f>(vec2u(words.z << 16, words.z));
    let touches = all(abs(bitcast<vec2f>(words.xy) - box.xy) <= halfSize + box.zw);
    let link = i32(words.w);
    leaf = select(-1, -1 - link, touches);
    resume = select(resume, max(resume, link), max(halfSize.x, halfSize.y) < speck);
    node = select(max(link, node + 1), node + 1, touches);
    continuing {
      break if leaf >= 0 || node >= end;
    }
  }
  return vec2i(leaf, max(node, resume));
}

// The index has a tree of boxes for each plane, with a leaf for each ring of each part. After the nodes comes a texel for
// each: a leaf's part and ring, and where the plane is.
fn factsOf(node: i32) -> vec4i {
  return integersAt(shapeView.index + shapeView.nodeCount + node);
}

fn enterFirstPlane() {
  enterPlane(shapeView.right, shapeView.down, shapeView.axis, shapeView.originInPlane);
}

// Returns the node after its tree.
fn enterPlaneOf(node: i32) -> i32 {
  let at = shapeView.index + factsOf(node).z;
  let right = integersAt(at);
  let down = integersAt(at + 1).xyz;
  let origin = vec4i(exactDot(shapeView.origin, right.xyz), exactDot(shapeView.origin, down));
  enterPlane(right.xyz, down, integersAt(at + 2).xyz, origin);
  return right.w;
}

// A part is a polygon's fill, or a line. Its texels are as src/depth/shape-parts.ts writes them.
const STYLE = 0;
const COLOR = 1;
const BAND = 3;
const DASH = 4;

fn partAddress(part: i32, texel: i32) -> i32 {
  return shapeView.parts + 5 * part + texel;
}

// The current part's half width in units and in pixels, its maxAngle, and its kind.
var<private> style: vec4f;
const FILL = 0.0;
const DASHED = 2.0;

// The constants `filled`, `lined` and `dashed` say whether any part is, and `manyPlanes` whether axes differ.
fn isFill() -> bool {
  return filled && (!lined || style.w == FILL);
}
