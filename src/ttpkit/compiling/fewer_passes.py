"""Compiles lean kernels sooner, by leaving out the passes of LLVM that gain them nothing.

Numba optimises each function by itself, and then its module twice, so that it can prune reference
counts in between. Lean kernels count none, so the last round is enough. A kernel that is only ever
inlined needs no optimisation or machine code of its own at all.

No pass that is left out may change a floating-point result, since kernels do not allow fast maths.
"""

from typing import Any

import llvmlite.binding as llvm
from numba.core import codegen, compiler


class _Optimised(codegen.JITCodeLibrary):
    """The code of a kernel that is called."""

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout
        for function in module.functions:
            if not function.is_declaration:
                passes = llvm.create_new_function_pass_manager()
                passes.add_sroa_pass()
                passes.add_instruction_combine_pass()
                passes.add_simplify_cfg_pass()
                passes.run(function, self._codegen._pass_builder())

    def _optimize_final_module(self) -> None:
        passes, builder = self._codegen._module_pass_manager()
        passes.run(self._final_module, builder)


class _Inlined(_Optimised):
    """The code of a kernel that is only linked into its callers."""

    _final_module: Any

    def _optimize_final_module(self) -> None:
        """Leave that to the callers."""

    def _finalize_final_module(self) -> None:
        """Keep the code for linking. Of its own module, Numba needs only the variables in which it
        stores the functions' environments."""
        self._finalize_dynamic_globals()
        self._verify_declare_only_symbols()
        self._finalized = True
        self._get_module_for_linking()
        self._finalized = False
        variables = (one for one in self._final_module.global_variables if "NumbaEnv" in one.name)
        empty = str(self._codegen._create_empty_module(self.name))
        self._final_module = llvm.parse_assembly("\n".join([empty, *map(str, variables)]))
        super()._finalize_final_module()


class LeanCompiler(compiler.Compiler):
    """Numba's own pipeline, which lowers into one of the libraries above."""

    def compile_extra(self, function: Any) -> Any:
        """Compile a Python function."""
        kind = _Inlined if self.state.flags.no_cpython_wrapper else _Optimised
        self.state.library = kind(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)
