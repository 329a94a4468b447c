//! Finishes the WebAssembly modules.
//!
//! `xtask bind MODULE OUT_DIR NAME` writes a module's JavaScript and TypeScript bindings. As a
//! library, the generator is held at the version of `wasm-bindgen` by `Cargo.lock`. With `bind-named` the
//! module keeps its functions' names, for a profiler.
//!
//! `xtask drop MODULE EXPORT...` removes exports, and all the code that only they need.
//!
//! `xtask gzip FILE OUT` compresses with Zopfli. It is slow, and a few per cent smaller than zlib's best.

use std::error::Error;
use std::fs::File;
use std::num::NonZeroU64;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match arguments.as_slice() {
        [task, module, folder, name] if task == "bind" || task == "bind-named" => {
            let mut bindgen = Bindgen::new();
            bindgen.input_path(module).out_name(name).web(true)?.typescript(true);
            bindgen
                .remove_name_section(task == "bind")
                .remove_producers_section(true)
                .generate(folder)?;
        }
        [task, path, exports @ ..] if task == "drop" => {
            let mut module = walrus::Module::from_file(path)?;
            exports.iter().try_for_each(|name| module.exports.remove(name))?;
            walrus::passes::gc::run(&mut module);
            module.emit_wasm_file(path)?;
        }
        [task, from, to] if task == "gzip" => {
            let options =
                zopfli::Options { iteration_count: NonZeroU64::MIN, ..Default::default() };
            let mut packed = Vec::new();
            zopfli::compress(options, zopfli::Format::Gzip, File::open(from)?, &mut packed)?;
            std::fs::write(to, packed)?;
        }
        _ => {
            return Err(
                "usage: xtask bind MODULE OUT_DIR NAME | xtask drop MODULE EXPORT... | xtask gzip FILE OUT".into()
            );
        }
    }
    Ok(())
}
