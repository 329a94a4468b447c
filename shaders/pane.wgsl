// What every shader knows about the pane it draws in. Colours stay sRGB-encoded throughout.

struct Pane {
    clip_from_world: mat4x4<f32>,
    // The viewport's x, y, width and height, in device pixels.
    viewport: vec4<f32>,
    // Takes a stored value to the colour scale, whose end is 1.
    gain: f32,
    // The kind of colour scale: 0 for one from 0, 1 for one from -1, and 2 for an angle, which also
    // wraps round.
    is_signed: f32,
    // The field's degree: 0 for a value in each cell, 1 for one at each node, and from 2 a
    // polynomial in each cell.
    degree: f32,
    // How far the end of the scale rises in the height view; 0 when flat.
    height: f32,
    // Device pixels in one unit of line width.
    pixel: f32,
    mesh_opacity: f32,
    // The number of contours between 0 and the end of the scale; 0 for none.
    contours: f32,
    // Added after the gain, for a scale that does not start at zero.
    offset: f32,
    // The opacity of the thin mesh lines drawn in cells too small for the usual ones. It fills the
    // last 16 bytes.
    @size(16) fine_mesh_opacity: f32,
}

@group(0) @binding(0) var<uniform> pane: Pane;
