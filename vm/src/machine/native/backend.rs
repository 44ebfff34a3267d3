//! Cranelift: from its IR to the machine code of this processor.

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::ir::types::I64;
use cranelift_codegen::ir::{AbiParam, Function, InstBuilder, Signature, SourceLoc};
use cranelift_codegen::isa::{CallConv, OwnedTargetIsa, TargetIsa};
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::{FunctionBuilder, FunctionBuilderContext};

/// The return address and the frame pointer, which lie above what Cranelift counts.
const FRAME_HEADER_BYTES: usize = 16;

pub(super) struct Backend {
    isa: OwnedTargetIsa,
    context: cranelift_codegen::Context,
}

pub(super) struct MachineCode {
    pub bytes: Vec<u8>,
    /// Constants may follow the instructions.
    pub instructions_end: usize,
    /// How much native stack one call of it takes.
    pub frame_bytes: usize,
    /// In the order of their offsets.
    pub origins: Vec<Origin>,
}

/// The bytes from `offset` on were made for this place.
pub(super) struct Origin {
    pub offset: usize,
    pub place: SourceLoc,
}

impl Backend {
    /// `None` on a processor that Cranelift cannot serve.
    pub fn new() -> Option<Self> {
        let mut flags = settings::builder();
        flags.set("opt_level", "speed").ok()?;
        // Cranelift would move even constants out of loops, to wait in registers that the loop
        // needs. `emit` moves what is worth it.
        flags.set("enable_licm", "false").ok()?;
        flags.set("unwind_info", "false").ok()?;
        // The verifier finds mistakes in what `emit` makes, and doubles the time to compile.
        flags.set("enable_verifier", if cfg!(debug_assertions) { "true" } else { "false" }).ok()?;
        // A large frame must not step over the guard page of the native stack.
        flags.set("enable_probestack", "true").ok()?;
        flags.set("probestack_strategy", "inline").ok()?;
        let isa = cranelift_native::builder().ok()?.finish(settings::Flags::new(flags)).ok()?;
        Some(Self { isa, context: cranelift_codegen::Context::new() })
    }

    pub fn isa(&self) -> &dyn TargetIsa {
        &*self.isa
    }

    /// The convention by which units are called: the one of `run::Code`.
    pub fn unit_convention(&self) -> CallConv {
        if cfg!(target_arch = "x86_64") { CallConv::SystemV } else { self.isa.default_call_conv() }
    }

    /// Compiles a function, which may call itself but no other by name.
    pub fn compile(&mut self, function: Function) -> Option<MachineCode> {
        self.context.clear();
        self.context.func = function;
        let compiled = match self.context.compile(&*self.isa, &mut ControlPlane::default()) {
            Ok(compiled) => compiled,
            Err(error) => {
                debug_assert!(false, "Cranelift refused the code: {error:?}");
                return None;
            }
        };
        let mut bytes = compiled.code_buffer().to_vec();
        for call in compiled.buffer.relocs() {
            aim_at_start(&mut bytes, call.offset as usize, call.kind, call.addend)?;
        }
        let mut origins = Vec::new();
        let mut instructions_end = 0;
        for range in compiled.buffer.get_srclocs_sorted() {
            origins.push(Origin { offset: range.start as usize, place: range.loc });
            instructions_end = range.end as usize;
        }
        let frame_bytes = compiled.buffer.frame_layout()?.frame_to_fp_offset as usize;
        Some(MachineCode {
            bytes,
            instructions_end,
            frame_bytes: frame_bytes + FRAME_HEADER_BYTES,
            origins,
        })
    }

    /// A function that calls the service whose address it is given, and saves every register
    /// around that. A rare call through it costs the loop around it no registers.
    pub fn compile_saver(&mut self, context_address: usize) -> Option<MachineCode> {
        let mut function = Function::new();
        function.signature = saver_signature();
        let mut scratch = FunctionBuilderContext::new();
        let mut code = FunctionBuilder::new(&mut function, &mut scratch);
        let block = code.create_block();
        code.append_block_params_for_function_params(block);
        code.switch_to_block(block);
        let service = code.block_params(block)[0];
        let context = code.ins().iconst(I64, context_address as i64);
        let signature = code.import_signature(service_signature(self.isa()));
        code.ins().call_indirect(signature, service, &[context]);
        code.ins().return_(&[]);
        code.seal_all_blocks();
        code.finalize(self.isa.frontend_config());
        self.compile(function)
    }
}

pub(super) fn saver_signature() -> Signature {
    let mut signature = Signature::new(CallConv::PreserveAll);
    signature.params.push(AbiParam::new(I64));
    signature
}

/// The signature of a `run::Service`.
pub(super) fn service_signature(isa: &dyn TargetIsa) -> Signature {
    let mut signature = Signature::new(isa.default_call_conv());
    signature.params.push(AbiParam::new(I64));
    signature
}

/// Fills in a call at `offset` so that it goes to the first byte of the code.
fn aim_at_start(code: &mut [u8], offset: usize, kind: Reloc, addend: i64) -> Option<()> {
    const AARCH64_DISTANCE_BITS: u32 = (1 << 26) - 1;
    let field: &mut [u8; 4] = code[offset..].first_chunk_mut()?;
    let distance = i32::try_from(addend - offset as i64).ok()?;
    *field = match kind {
        Reloc::X86CallPCRel4 => distance.to_le_bytes(),
        Reloc::Arm64Call => {
            let instructions = (distance / 4) as u32;
            (u32::from_le_bytes(*field) | (instructions & AARCH64_DISTANCE_BITS)).to_le_bytes()
        }
        _ => return None,
    };
    Some(())
}
