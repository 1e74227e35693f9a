import { Store } from "../../src/index";
import { behavesAsAStore } from "./behaviour";

// To open memory again is to be given the same store.
behavesAsAStore(async () => {
  const store = new Store();
  return async () => store;
});
