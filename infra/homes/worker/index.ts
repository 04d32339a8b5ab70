export { createFleet, type FleetWorker } from "./fleet.ts";
export { createStandalone, type StandaloneWorker } from "./standalone.ts";
