;;; A whole session in the current buffer, through eglot.  -*- lexical-binding: t -*-
;; The expert always picks the last output on offer, and does not cross-check.
(require 'cl-lib)

(defun session-diagnostic (pattern)
  (cl-find-if (lambda (each) (string-match-p pattern (flymake-diagnostic-text each)))
              (flymake-diagnostics)))

(defun session-await (pattern)
  "Waits for a diagnostic. Batch mode is never idle, so this does what the idle timers would."
  (let ((deadline (+ (float-time) 60)))
    (while (not (session-diagnostic pattern))
      (when (> (float-time) deadline)
        (error "Gave up waiting for %s in %s" pattern
               (mapcar #'flymake-diagnostic-text (flymake-diagnostics))))
      (eglot--signal-textDocument/didChange)
      (accept-process-output nil 0.05)
      (flymake-start))
    (session-diagnostic pattern)))

(defvar session-model (current-buffer))

(defun session-pick (prompt choices &rest _)
  (with-current-buffer session-model (undo-boundary)) ; As the command loop would.
  (if (string-match-p "Pick an action" prompt)
      (caar choices)
    (car (last (cl-remove-if-not (lambda (title) (string-match-p "leaves\\|Finish" title))
                                 choices)))))

(setq completing-read-function #'session-pick
      last-nonmenu-event ?x)
(advice-add 'y-or-n-p :override (lambda (_) t))
(buffer-enable-undo)
(run-hooks 'post-command-hook)

(session-await "16 candidates, open")
(goto-char (point-max))
(insert "🚪 => 🚪 : e / yes\n")
(eglot-code-actions (flymake-diagnostic-beg (session-await "Write the arrow")) nil nil t)
(session-await "16 candidates, open")
(nfsm-ask)
(session-await "1 candidate, resolved")
(write-region nil nil "resolved.nfsm")
(undo-boundary)
(undo)
(session-await " 2 candidates, open")
(eglot-shutdown (eglot-current-server) nil 60)
