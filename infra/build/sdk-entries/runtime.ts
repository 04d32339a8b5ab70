// `@stepwell/sdk/runtime`, with the names that it was released with.
export {
  createLauncher,
  describeBundle,
  type ExecutorHost,
  type Launched,
  type Launcher,
  type Place,
  type PlaceStore,
  portableHost,
} from "@stepwell/step-runner/executor";
