import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { API, type Checker, SymbolFlags, type Type, type Symbol as TypeScriptSymbol } from "typescript/sync";

/** A property or method that Stepwell's own code declares. */
export interface Member {
  name: string;
  isCallable: boolean;
  hasExample: boolean;
}

/** A name that an import path exports, as the compiler sees it. A class is both a value and a type. */
export interface Export extends Member {
  importPath: string;
  isValue: boolean;
  isType: boolean;
  isClass: boolean;
  members: Member[];
}

/** Everything that `importPaths` export to a file in `folder`, which must hold a `tsconfig.json` that includes it. */
export function entryExports(folder: string, importPaths: string[]): Export[] {
  const index = join(folder, "entries.ts");
  writeFileSync(index, importPaths.map((path) => `export * as "${path}" from "${path}";\n`).join(""));
  const config = join(folder, "tsconfig.json");
  const api = new API({ cwd: folder });
  try {
    const { checker } = api.createSnapshot({ openProjects: [config] }).getConfiguredProject(config)!;
    return checker
      .getExportsOfModule(checker.getSymbolOfSourceFile(index)!)
      .flatMap((entry) => exportsOf(checker, entry.name, checker.getAliasedSymbol(entry)));
  } finally {
    api.close();
  }
}

function exportsOf(checker: Checker, importPath: string, module: TypeScriptSymbol): Export[] {
  // The module object lacks a class that is exported with `type`.
  const values = new Set(checker.getPropertiesOfType(checker.getTypeOfSymbol(module)).map(({ name }) => name));
  return checker.getExportsOfModule(module).flatMap((exported) => {
    const { name } = exported;
    const symbol = exported.flags & SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
    // A name whose declaration file is missing.
    if (symbol.declarations.length === 0) return [];
    const isType = (symbol.flags & SymbolFlags.Type) !== 0;
    const isClass = (symbol.flags & SymbolFlags.Class) !== 0;
    const members = membersOf(
      checker,
      isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol),
    );
    return { ...describe(checker, symbol), name, importPath, isValue: values.has(name), isType, isClass, members };
  });
}

/** Leaves out what is inherited from `Promise`, `Error`, a zod schema and the like. */
function membersOf(checker: Checker, type: Type): Member[] {
  const properties = (type.isUnionType() ? type.getTypes() : [type])
    .flatMap((variant) => checker.getPropertiesOfType(variant))
    .filter(({ name }) => !/^(__)?[#@]/.test(name))
    .filter(({ declarations }) => !declarations.some(({ path }) => /\/node_modules\/|^bundled:/.test(path)));
  return [...new Map(properties.map((symbol) => [symbol.name, symbol])).values()].map((symbol) =>
    describe(checker, symbol),
  );
}

function describe(checker: Checker, symbol: TypeScriptSymbol): Member {
  const isValue = (symbol.flags & SymbolFlags.Value) !== 0;
  return {
    name: symbol.name,
    isCallable: isValue && checker.getTypeOfSymbol(symbol).getCallSignatures().length > 0,
    hasExample: checker.getJsDocTagsOfSymbol(symbol).some(({ name }) => name === "example"),
  };
}
