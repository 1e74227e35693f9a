// A live dependency graph: which apps need a package that has an advisory, and by way of what.
import { compile, Store, Term } from "livedag";

const store = new Store();
const depend = (from: string, to: string): void =>
  store.put(`deps/${from}/${to}`, Term.fromJS({ from, to }, { head: "Dep" }));

store.transact(() => {
  for (const name of ["shop", "blog"]) store.put(`apps/${name}`, Term.fromJS({ name }, { head: "App" }));
  depend("shop", "payments");
  depend("shop", "templates");
  depend("blog", "templates");
  depend("payments", "http");
  depend("http", "tls");
  depend("tls", "openssl");
});

store.define(
  "needs(?a, ?b): Dep{from: ?a, to: ?b}",
  "needs(?a, ?c): needs(?a, ?b), Dep{from: ?b, to: ?c}",
  "risk(?app, ?lib): App{name: ?app}, needs(?app, ?lib), Advisory{name: ?lib}",
);

const risks = compile("risk(?app, ?lib)").as<{ app: string; lib: string }>();
store.watch(risks).subscribe(({ added, removed }) => {
  for (const { values } of removed) console.log(`  ${values.app} no longer needs ${values.lib}`);
  for (const { values } of added) console.log(`  ${values.app} is at risk: ${chain(values.app, values.lib)}`);
});

// A package that needs itself lies on a cycle.
store.live("needs(?p, ?p) select list(?p) as ?cycle").subscribe(([{ bindings }]) => {
  if (bindings.cycle.children.length > 0) console.log(`  on a cycle: ${bindings.cycle}`);
});

/** A shortest chain of dependencies, read from the derivation of the fact. Each of its steps rests on one `Dep`. */
function chain(app: string, lib: string): string {
  const { derivation } = store.whyFact("needs($app, $lib)", { app, lib });
  return [app, ...derivation.map(({ sites }) => sites[0].term.fields!.get("to")!.value)].join(" → ");
}

function step(title: string, change: () => unknown): void {
  console.log(title);
  change();
}

step("An advisory for openssl comes out.", () => store.put("advisories/1", 'Advisory{name: "openssl"}'));
step("templates starts to use http.", () => depend("templates", "http"));
step("shop drops payments, but still reaches http through templates.", () => store.delete("deps/shop/payments"));
step("tls starts to use http.", () => depend("tls", "http"));
step("tls drops openssl.", () => store.delete("deps/tls/openssl"));
