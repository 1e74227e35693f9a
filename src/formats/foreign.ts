// Well-known formats that livedag neither reads nor writes. They are refused by name, since some would load as `lines`
// without an error: there, YAML's `license: BSD-3` is a key and a subtraction.

/** A format that is refused by its name. */
interface Foreign {
  readonly name: string;
  /** The format of livedag's that such a file is best converted to and from, and how to convert it for loading. */
  readonly via: "JSON" | "CSV";
  readonly how?: string;
  /** Whether reading goes by the bytes and not the name, since programs give that name to plain text too. */
  readonly toldByBytes?: boolean;
}

const EDGES = "as a table of its nodes and one of its edges, for --records";
const PANDAS = "as pandas' to_csv does";

const FOREIGN: readonly [extensions: string, format: Foreign][] = [
  ["yaml yml", { name: "YAML", via: "JSON", how: "as yq -o json does" }],
  ["toml", { name: "TOML", via: "JSON", how: "as yq -p toml -o json does" }],
  ["ini", { name: "INI", via: "JSON" }],
  ["json5", { name: "JSON5", via: "JSON" }],
  ["xml", { name: "XML", via: "JSON", how: "as yq -p xml -o json does" }],
  ["html htm", { name: "HTML", via: "CSV" }],
  ["graphml", { name: "GraphML", via: "CSV", how: EDGES }],
  ["gexf", { name: "GEXF", via: "CSV", how: EDGES }],
  ["gml", { name: "GML", via: "CSV", how: EDGES }],
  ["ttl nt nq trig rdf owl", { name: "RDF", via: "CSV", how: "as a table of its triples, for --records" }],
  ["xlsx xls ods", { name: "a workbook", via: "CSV", toldByBytes: true }],
  ["parquet", { name: "Parquet", via: "CSV", how: PANDAS }],
  ["arrow feather", { name: "Arrow", via: "CSV", how: PANDAS }],
  ["orc", { name: "ORC", via: "CSV", how: PANDAS }],
  ["h5 hdf5", { name: "HDF5", via: "CSV", how: PANDAS }],
  ["pkl pickle", { name: "Python's pickle", via: "JSON" }],
  ["npy npz", { name: "NumPy's binary format", via: "CSV" }],
  ["avro", { name: "Avro", via: "JSON" }],
  ["msgpack", { name: "MessagePack", via: "JSON" }],
  ["cbor", { name: "CBOR", via: "JSON" }],
  ["bson", { name: "BSON", via: "JSON" }],
];

/** The foreign format that has this extension, which is in lower case. */
export function foreignFormat(extension: string): Foreign | undefined {
  return FOREIGN.find(([extensions]) => extensions.split(" ").includes(extension))?.[1];
}
