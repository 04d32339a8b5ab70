import { Component, type ReactNode } from "react";
import { Empty } from "../ui/states.tsx";

/** Keeps the navigation alive when a page cannot be drawn. */
export class Boundary extends Component<{ children: ReactNode }, { failure?: string }> {
  override state: { failure?: string } = {};

  static getDerivedStateFromError(error: unknown): { failure: string } {
    return { failure: String(error) };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    return failure ? <Empty title="This page could not be drawn">{failure}</Empty> : this.props.children;
  }
}
