;;; Run after the Eglot snippet of docs/editors.md, in examples/inventory. Prints what it saw as JSON. -*- lexical-binding: t -*-
(package-initialize)
(require 'eglot)
(require 'rust-mode)
(setq eglot-sync-connect t
      eglot-confirm-server-initiated-edits nil
      jsonrpc-default-request-timeout 60
      project-find-functions (list (let ((root default-directory)) (lambda (_) (cons 'transient root)))))

(defun wait-for (what condition)
  (with-timeout (60 (error "Timed out waiting for %s" what))
    (while (not (funcall condition)) (accept-process-output nil 0.02))))

(defun errors ()
  (seq-filter (lambda (it) (eq (flymake-diagnostic-type it) 'eglot-error)) (flymake-diagnostics)))

(find-file "src/main.rs")
(apply #'eglot (eglot--guess-contact))
(flymake-start)

(let (file line completions message)
  (save-current-buffer
    (search-forward "kilograms(2)")
    (goto-char (match-beginning 0))
    (xref-find-definitions (xref-backend-identifier-at-point 'eglot))
    (setq file (buffer-file-name)
          line (buffer-substring-no-properties (line-beginning-position) (line-end-position))))

  (goto-char (point-min))
  (insert "use units::\n")
  (backward-char)
  (setq completions (mapcar #'substring-no-properties (all-completions "" (nth 2 (eglot-completion-at-point)))))

  (delete-region (point-min) (point))
  (insert "fn broken() { let x = ; }")
  (eglot--signal-textDocument/didChange)
  (wait-for "an error" (lambda () (seq-some (lambda (it) (< 15 (flymake-diagnostic-beg it) 26)) (errors))))
  (setq message (flymake-diagnostic-text (car (errors))))
  (delete-region (point-min) (point))
  (eglot--signal-textDocument/didChange)
  (wait-for "the error to clear" (lambda () (null (errors))))

  (search-forward "let t")
  (eglot-rename "sum")
  (goto-char (point-min))
  (insert "fn spare(mut _n: u8) {}\n")
  (eglot--signal-textDocument/didChange)
  (let ((last-nonmenu-event ?\r) ; Or Eglot would open a mouse menu.
        (completing-read-function
         (lambda (_ choices &rest _) (seq-find (apply-partially #'string-match-p "Remove `mut`") (mapcar #'car choices)))))
    (goto-char (point-min))
    (search-forward "spare(m")
    (call-interactively #'eglot-code-actions))

  (princ (json-serialize (list :file file :line line :completions (vconcat completions) :error message
                               :text (buffer-substring-no-properties (point-min) (point-max))))))
