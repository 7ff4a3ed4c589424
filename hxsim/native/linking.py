"""Leave a function that only compiled code calls as LLVM's intermediate code, until a kernel links it.

Numba would link it with all that it calls, optimise that, and make machine code which nothing runs. Down a chain of
ten calls, that is half of the wait on the first run.
"""

from collections.abc import Callable
from functools import cache

from llvmlite import binding
from numba import types
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.compiler_machinery import PassManager

# Numba spells out a nested record, field by field, for every line that it compiles.
types.Record.__repr__ = cache(types.Record.__repr__)

# Passes for Python that hxsim's own compiled functions never use: inner functions, `with`, `raise`, array expressions.
_NEEDLESS_PASSES = {
    "WithLifting", "InlineClosureLikes", "RewriteSemanticConstants", "DeadBranchPrune", "RewriteDynamicRaises",
    "MakeFunctionToJitFunction", "InlineInlinables", "FindLiterallyCalls", "LiteralUnroll",
    "LiteralPropagationSubPipelinePass", "NopythonRewrites", "InlineOverloads", "NoPythonSupportedFeatureValidation",
    # They allocate nothing, so nothing is to be freed, and each of their variables keeps one type.
    "IRLegalization", "AnnotateTypes", "ReconstructSSA", "PreLowerStripPhis",
}  # fmt: skip


def is_own(function: Callable[..., object]) -> bool:
    """Only hxsim's own functions go without those passes, and so without counting references."""
    return str(function.__module__).startswith("hxsim.")


class _Unlinked(JITCodeLibrary):
    def add_llvm_module(self, module: binding.ModuleRef) -> None:
        module.data_layout = self._final_module.data_layout
        self._final_module.link_in(module)

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> binding.ModuleRef:
        """This function with all that it reaches, each linked once."""
        reached = [self]
        for library in reached:
            if isinstance(library, _Unlinked):
                reached += [
                    called for called in dict.fromkeys(library._linking_libraries) if called not in reached
                ]
        module = self._final_module.clone()
        # Numba's own come last, because the linker drops those of them that nothing calls yet.
        for library in sorted(reached[1:], key=lambda library: not isinstance(library, _Unlinked)):
            is_ours = isinstance(library, _Unlinked)
            module.link_in(
                library._final_module if is_ours else library._get_module_for_linking(), preserve=True
            )
        for function in module.functions:
            if not function.is_declaration and function.linkage == binding.Linkage.external:
                function.linkage = "linkonce_odr"
        return module


class _Deferring(Compiler):
    def __init__(self, *arguments: object) -> None:
        super().__init__(*arguments)
        context = self.state.targetctx  # this compilation's own copy
        self.state.library = _Unlinked(context.codegen(), "helper")
        # Python never calls the function, but numba files it under some distinct built-in.
        context.get_executable = lambda *_: [].append

    def define_pipelines(self) -> list[PassManager]:
        (pipeline,) = super().define_pipelines()
        if is_own(self.state.func_id.func):
            pipeline.passes[:] = [
                step for step in pipeline.passes if step[0].__name__ not in _NEEDLESS_PASSES
            ]
        return [pipeline]


# This is private to numba. Should a release rename it, hxsim only compiles more slowly.
HELPER_COMPILER = _Deferring if hasattr(JITCodeLibrary, "_get_module_for_linking") else Compiler
