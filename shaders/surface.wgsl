// Triangles coloured by value, with mesh lines and contours.

// Values are in a texture, as WebGL2 has no storage buffers.
@group(0) @binding(1) var values: texture_2d<f32>;
// Row 0 is the sequential map, and row 1 the diverging one.
@group(0) @binding(2) var colours: texture_2d<f32>;

const IN_PML = 8u;
const SHADED = 16u;
const MARKED = 32u;

struct Point {
    @builtin(position) clip: vec4<f32>,
    @location(0) value: f32,
    @location(1) barycentric: vec3<f32>,
    @location(2) world: vec3<f32>,
    // 1 for each side that is not a mesh line. These three are the same at all three corners.
    @location(3) hidden: vec3<f32>,
    @location(4) in_pml_shaded_marked: vec3<f32>,
    // The cell whose polynomial is evaluated at each pixel; negative if `value` is interpolated
    // instead.
    @location(5) cell: f32,
}

fn stored(index: u32) -> f32 {
    let width = textureDimensions(values).x;
    return textureLoad(values, vec2(index % width, index / width), 0).r;
}

// A cell's polynomial at barycentric coordinates `at`, by Horner's rule. There is a coefficient for
// each product of their powers.
fn polynomial(cell: u32, at: vec3<f32>) -> f32 {
    let degree = u32(pane.degree);
    var index = cell * ((degree + 1u) * (degree + 2u) / 2u);
    var sum = 0.0;
    for (var row = 0u; row <= degree; row++) {
        var part = 0.0;
        var power = 1.0;
        for (var term = 0u; term <= row; term++) {
            part = part * at.y + stored(index) * power;
            power *= at.x;
            index++;
        }
        sum = sum * at.z + part;
    }
    return sum;
}

fn scaled(value: f32) -> f32 {
    return clamp(value * pane.gain + pane.offset, -1e6, 1e6);
}

// The height of a scaled value in the height view. A scale of negative values hangs down from its
// top.
fn rise(value: f32) -> f32 {
    return pane.height * clamp(value - clamp(pane.offset, 0.0, 1.0), -3.0, 3.0);
}

@vertex
fn vertex(
    @location(0) position: vec3<f32>,
    @location(1) node_cell_flags: vec3<f32>,
    @location(2) reference: vec2<f32>,
) -> Point {
    let node = u32(node_cell_flags.x);
    let cell = u32(node_cell_flags.y);
    let flags = u32(node_cell_flags.z);
    let is_shaded = (flags & SHADED) != 0u;

    var point: Point;
    point.barycentric = vec3(1.0 - reference.x - reference.y, reference);
    if pane.degree > 1.0 {
        point.value = scaled(polynomial(cell, point.barycentric));
    } else {
        point.value = scaled(stored(select(cell, node, pane.degree > 0.0)));
    }
    // A vertical face between two raised cells belongs to neither.
    point.cell = select(-1.0, node_cell_flags.y, pane.degree > 1.0 && !is_shaded);
    point.world = position + vec3(0.0, 0.0, rise(point.value));
    point.clip = pane.clip_from_world * vec4(point.world, 1.0);
    point.hidden = vec3<f32>((vec3(flags) & vec3(1u, 2u, 4u)) == vec3(0u));
    point.in_pml_shaded_marked = vec3(f32((flags & IN_PML) != 0u), f32(is_shaded || pane.height > 0.0), f32((flags & MARKED) != 0u));
    return point;
}

// How much of a pixel a line covers, at this distance from its middle.
fn coverage(distance: f32, width: f32) -> f32 {
    return clamp(0.5 * width * pane.pixel + 0.5 - distance, 0.0, 1.0);
}

@fragment
fn fragment(point: Point) -> @location(0) vec4<f32> {
    var value = point.value;
    var world = point.world;
    if point.cell > -0.5 {
        value = scaled(polynomial(u32(point.cell + 0.5), point.barycentric));
        world.z = rise(value);
    }

    var along = select(value, 0.5 + 0.5 * value, pane.is_signed > 0.0);
    along = select(along, fract(along), pane.is_signed > 1.0);
    let last = f32(textureDimensions(colours).x - 1u);
    var colour = textureLoad(colours, vec2(u32(clamp(along, 0.0, 1.0) * last + 0.5), u32(pane.is_signed > 0.0)), 0).rgb;
    // Neither colour map has anything like this, so a marked cell cannot be taken for a value.
    colour = mix(colour, vec3(1.0, 0.2, 0.85), 0.65 * point.in_pml_shaded_marked.z);
    let brightness = dot(colour, vec3(0.3, 0.59, 0.11));
    let ink = mix(vec3(0.92), vec3(0.06, 0.08, 0.12), smoothstep(0.22, 0.34, brightness));

    // Lines fade as a triangle's least height falls to a few pixels.
    let dx = dpdx(point.barycentric);
    let dy = dpdy(point.barycentric);
    let heights = inverseSqrt(dx * dx + dy * dy + 1e-12);
    let distances = point.barycentric * heights + 1e6 * point.hidden;
    let fade = smoothstep(2.5, 16.0, min(heights.x, min(heights.y, heights.z)) / pane.pixel);
    let distance = min(distances.x, min(distances.y, distances.z));
    let usual_line = coverage(distance, 1.0) * fade * pane.mesh_opacity;
    let thin_line = coverage(distance, 0.5) * pane.fine_mesh_opacity;
    colour = mix(colour, ink, max(usual_line, thin_line));

    // Contours stand half way between steps, so that none runs along a wall at a round value.
    // Far past the end of the scale they would only crowd.
    let level = value * pane.contours;
    let slope = length(vec2(dpdx(level), dpdy(level)));
    let on_contour = coverage(abs(fract(level) - 0.5) / max(slope, 1e-9), 1.6);
    colour = mix(colour, ink, 0.85 * on_contour * f32(slope > 1e-6 && abs(value) < 3.0));

    let stripe = step(0.8, fract((point.clip.x + point.clip.y) / (9.0 * pane.pixel)));
    colour = mix(colour, vec3(0.45, 0.48, 0.53), point.in_pml_shaded_marked.x * (0.3 + 0.2 * stripe));

    let normal = normalize(cross(dpdx(world), dpdy(world)) * 1e6 + vec3(0.0, 0.0, 1e-12));
    let light = 0.6 + 0.4 * abs(dot(normal, vec3(0.27, -0.45, 0.85)));
    return vec4(colour * mix(1.0, light, point.in_pml_shaded_marked.y), 1.0);
}
