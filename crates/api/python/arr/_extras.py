"""The packages that only some routes need."""

import importlib.util


def need(extra: str, *modules: str) -> None:
    for module in modules:
        if importlib.util.find_spec(module) is None:
            package = module.replace("_", "-")
            raise ModuleNotFoundError(
                f"arr needs {package} for this: run `pip install {package}`, or install arr[{extra}]",
                name=module,
            )
