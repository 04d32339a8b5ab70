import { useVirtualizer, type Virtualizer } from "@tanstack/react-virtual";
import { type KeyboardEvent, type RefObject, useRef } from "react";

interface VirtualRows<Row> {
  /** Spread on the element that scrolls. */
  scroller: { ref: RefObject<HTMLDivElement | null>; tabIndex: number; onKeyDown(event: KeyboardEvent): void };
  /** The rows in or near view. Each one's element needs `data-index`. */
  visible: Array<{ row: Row; index: number }>;
  /** The total height of the rows before and after `visible`. */
  padding: { paddingTop: number; paddingBottom: number };
  virtualizer: Virtualizer<HTMLDivElement, Element>;
}

/** Renders only the visible rows of a long list. The up and down keys move the focus between rows. */
export function useVirtualRows<Row>(rows: readonly Row[], rowHeight: number): VirtualRows<Row> {
  const ref = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => ref.current,
    estimateSize: () => rowHeight,
    overscan: 8,
    useFlushSync: false,
  });
  const items = virtualizer.getVirtualItems();
  const visible = items.flatMap(({ index }) => (rows[index] === undefined ? [] : { row: rows[index], index }));
  const padding = {
    paddingTop: items[0]?.start ?? 0,
    paddingBottom: virtualizer.getTotalSize() - (items.at(-1)?.end ?? 0),
  };
  return { scroller: { ref, tabIndex: 0, onKeyDown: moveFocus }, visible, padding, virtualizer };
}

function moveFocus(event: KeyboardEvent): void {
  const row = event.target instanceof Element ? event.target.closest("[data-index]") : null;
  const next = { ArrowDown: row ? row.nextElementSibling : event.currentTarget, ArrowUp: row?.previousElementSibling }[
    event.key
  ];
  const control = next?.querySelector<HTMLElement>("[data-main]");
  if (!control) return;
  event.preventDefault();
  control.focus();
}
