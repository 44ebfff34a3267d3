import { StateEffect, StateField, type Extension, type Range } from "@codemirror/state";
import { Decoration, EditorView, type DecorationSet } from "@codemirror/view";

/** What becomes of a layer's marks when the text is edited. */
type OnEdit = "move" | "vanish";

/** One kind of mark on the text, such as the colours or the line of a fault. */
export class Layer {
  readonly extension: Extension;
  private readonly replace = StateEffect.define<DecorationSet>();

  constructor(onEdit: OnEdit) {
    this.extension = StateField.define<DecorationSet>({
      create: () => Decoration.none,
      update: (marks, transaction) => {
        for (const effect of transaction.effects) {
          if (effect.is(this.replace)) {
            return effect.value;
          }
        }
        if (transaction.docChanged && onEdit === "vanish") {
          return Decoration.none;
        }
        return marks.map(transaction.changes);
      },
      provide: (field) => EditorView.decorations.from(field),
    });
  }

  /** The effect that puts these marks in the place of the layer's present ones. */
  set(marks: Range<Decoration>[]): StateEffect<DecorationSet> {
    const NEEDS_SORTING = true;
    return this.replace.of(Decoration.set(marks, NEEDS_SORTING));
  }
}
