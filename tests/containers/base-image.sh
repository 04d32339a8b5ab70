#!/bin/sh
# Stands in for node:24-slim where no registry can be reached: this machine's Node, a shell and a few tools.
# Its apt-get and npm install nothing. What they would fetch is put there beforehand, from this machine.
# Usage: base-image.sh FOLDER NODE REPOSITORY TAG
set -eu
root=$1 node=$2 repository=$3 tag=$4
mkdir -p "$root/bin" "$root/etc" "$root/usr/local/bin" "$root/opt/stepwell"
mkdir -m 1777 "$root/tmp"
cp "$node" "$root/usr/local/bin/node"
for tool in sh env rm ln mkdir tini; do
  cp -L "$(command -v $tool)" "$root/bin/$tool"
done
ln -s ../bin "$root/usr/bin"
for tool in apt-get npm; do
  cp -L /bin/true "$root/bin/$tool"
done

# The native packages that `serve` loads, and all that they depend on.
"$node" -e '
  const { cpSync, existsSync, realpathSync } = require("node:fs");
  const [from, to] = process.argv.slice(1);
  (function copy(names, modules) {
    for (const name of names.filter((name) => existsSync(`${modules}/${name}`) && !existsSync(`${to}/${name}`))) {
      const source = realpathSync(`${modules}/${name}`);
      cpSync(source, `${to}/${name}`, { recursive: true });
      const { dependencies, optionalDependencies } = require(`${source}/package.json`);
      copy(Object.keys({ ...dependencies, ...optionalDependencies }), source.slice(0, -name.length - 1));
    }
  })(["@libsql/client", "libsql"], from);
' "$repository/node_modules" "$root/opt/stepwell/node_modules"

# A library that is there is listed with its address. An addon built for another C library lists none.
find "$root" -type f \( -path '*/bin/*' -o -name '*.node' \) -exec ldd {} \; 2>/dev/null |
  sed -n 's|.*[[:space:]]\(/[^ ]*\) (0x.*|\1|p' | sort -u | xargs -I{} cp -L --parents {} "$root"
echo 'root:x:0:0::/root:/bin/sh' >"$root/etc/passwd"
tar -C "$root" -c . | docker import --change 'ENV PATH=/usr/local/bin:/bin' - "$tag"
